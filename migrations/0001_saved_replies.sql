CREATE TABLE "reviewed_suggestions" (
	"id" text PRIMARY KEY NOT NULL,
	"shingles" integer[] NOT NULL
);
--> statement-breakpoint
ALTER TABLE "document_versions" ADD COLUMN "use_when" text;