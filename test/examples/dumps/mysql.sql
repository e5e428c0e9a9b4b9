-- A database whose dump is hard to lex.

CREATE DATABASE awkward CHARACTER SET utf8mb4;
USE awkward;
CREATE TABLE `it's ``1``` (`1e` text COMMENT 'it''s */ \\', bytes blob, bits bit(3), n double, place point);
INSERT INTO `it's ``1``` VALUES
  ('it''s "größe" 🦀 /* \\', 0xe227f0275c00ff0d0a1a, b'101', -1e100, POINT(1, 2)),
  ('a\nCREATE nothing', '', NULL, .5, NULL);
CREATE TABLE parts (id int PRIMARY KEY) PARTITION BY HASH (id) PARTITIONS 2;
CREATE SEQUENCE counter;
CREATE VIEW view AS SELECT '*/' AS `*/`, 2 * id / 3 AS n FROM parts;

DELIMITER ;;
CREATE TRIGGER starts BEFORE INSERT ON parts FOR EACH ROW BEGIN
  /* it's */ SET NEW.id = 1; # it's
  SET @`a b` = '*/'; -- it's
END;;
CREATE PROCEDURE body() l: BEGIN SELECT \N, 'it\'s
CREATE nothing', @@global.sql_mode; /*!999999 never */ LEAVE l; END;;
CREATE EVENT daily ON SCHEDULE EVERY 1 DAY DO SELECT "it's";;

SET sql_mode = 'NO_BACKSLASH_ESCAPES';;
CREATE FUNCTION folder() RETURNS text DETERMINISTIC RETURN 'C:\';;
CREATE TRIGGER changes BEFORE UPDATE ON parts FOR EACH ROW SET @folder = 'C:\';;
CREATE EVENT weekly ON SCHEDULE EVERY 1 WEEK DO SELECT "C:\";;

SET sql_mode = 'ORACLE';;
CREATE PROCEDURE oracle AS n parts.id%TYPE; BEGIN <<l>> FOR i IN 1..3 LOOP n := i || "n"; END LOOP; END;;
