CREATE TABLE "predictions" (
	"ticket_id" uuid PRIMARY KEY NOT NULL,
	"mode" text,
	"stated" real NOT NULL,
	"built_in" real NOT NULL,
	"usable" boolean,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "predictions" ADD CONSTRAINT "predictions_ticket_id_tickets_id_fk" FOREIGN KEY ("ticket_id") REFERENCES "public"."tickets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "predictions_mode_created_at_index" ON "predictions" USING btree ("mode","created_at") WHERE "predictions"."usable" is not null;