ALTER TABLE "examples" ADD COLUMN "reply_weight" real DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE "examples" ADD COLUMN "received_at" timestamp with time zone;--> statement-breakpoint
UPDATE "examples" SET "received_at" = "tickets"."received_at" FROM "tickets" WHERE "tickets"."id" = "examples"."ticket_id";--> statement-breakpoint
UPDATE "examples" SET "reply_weight" = 0.1 + 0.9 * least(1, greatest(0, ("replies"."distance" - 0.1) / 0.6)) FROM "replies"
WHERE "replies"."ticket_id" = "examples"."ticket_id" AND "replies"."text" = "examples"."reply" AND "replies"."distance" IS NOT NULL;
