CREATE TABLE "token_usage" (
	"quarter_hour" timestamp with time zone PRIMARY KEY NOT NULL,
	"calls" integer NOT NULL,
	"input" bigint NOT NULL,
	"output" bigint NOT NULL
);
