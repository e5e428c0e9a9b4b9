;; Copies a JavaScript string into the core's memory as UTF-16, in hosts that have WebAssembly's string builtins.
;;
;; It is a module of its own, since the core must load where they are missing, and it is text, since AssemblyScript has
;; no garbage-collected arrays. The builtin can fill only such an array, so the units are copied twice.
(module
  (type $units (array (mut i16)))
  (import "wasm:js-string" "intoCharCodeArray" (func $fill (param externref (ref null $units) i32) (result i32)))
  (import "env" "memory" (memory 0))
  ;; Longer than a window.
  (global $buffer (ref $units) (array.new_default $units (i32.const 0x14000)))

  ;; Writes up to four units past the string's end.
  (func (export "copy") (param $text externref) (param $to i32)
    (local $buffer (ref $units)) (local $length i32) (local $at i32)
    (local.set $buffer (global.get $buffer))
    (local.set $length (call $fill (local.get $text) (local.get $buffer) (i32.const 0)))
    (loop $next
      (i32.store16 offset=0 (local.get $to) (array.get_u $units (local.get $buffer) (local.get $at)))
      (i32.store16 offset=2 (local.get $to) (array.get_u $units (local.get $buffer) (i32.add (local.get $at) (i32.const 1))))
      (i32.store16 offset=4 (local.get $to) (array.get_u $units (local.get $buffer) (i32.add (local.get $at) (i32.const 2))))
      (i32.store16 offset=6 (local.get $to) (array.get_u $units (local.get $buffer) (i32.add (local.get $at) (i32.const 3))))
      (local.set $to (i32.add (local.get $to) (i32.const 8)))
      (local.set $at (i32.add (local.get $at) (i32.const 4)))
      (br_if $next (i32.lt_u (local.get $at) (local.get $length))))))
