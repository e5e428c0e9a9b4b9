-- A database whose dump is hard to lex.

CREATE DATABASE "1 it's ""odd""";
CREATE EXTENSION hstore;
CREATE TYPE mood AS ENUM ('it''s', 'C:\', '$$');
CREATE TABLE empty ();
INSERT INTO empty DEFAULT VALUES;
CREATE TABLE "from stdin;
(""a" ("b)" text, copy uuid, stdin bytea, n float8 DEFAULT 1e100, bits bit(2), list text[], map hstore, doc jsonb);
INSERT INTO "from stdin;
(""a"
  SELECT t, md5(t)::uuid, sha256(t::bytea), '-Infinity', B'01', ARRAY[t, NULL], hstore(t, t), to_jsonb(t)
  FROM unnest(ARRAY['it''s', '/*', '$a$', '"', '', 'größe 🦀', E'a\nCREATE nothing\r']) t;
CREATE TABLE lines (line text);
INSERT INTO lines VALUES ('\.'), ('CREATE nothing'), (''), (NULL), (''''), ('-- a');
CREATE VIEW view AS SELECT line ~* '\d' AS "?", line::int / -1 AS copy FROM lines;
CREATE FUNCTION body() RETURNS text LANGUAGE plpgsql AS $f$ BEGIN RETURN $$it's \
COPY lines FROM stdin;
CREATE nothing$$; END $f$;
CREATE FUNCTION atomic(a int, b int) RETURNS int BEGIN ATOMIC SELECT a # b; END;
CREATE OPERATOR @-?` (FUNCTION = atomic, LEFTARG = int, RIGHTARG = int);
CREATE INDEX ON lines (line) WHERE line <> '';
COMMENT ON TABLE lines IS E'it''s\n\\restrict 1a';
SELECT lo_from_bytea(0, '\x27ff');
