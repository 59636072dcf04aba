;; The inner loops of reading a Nemo log or a table. They run at full speed from the first byte, where JavaScript must
;; warm up, and the first takes sixteen bytes at a time. The build turns this into dist/fields.wasm, and fields.ts calls it.
(module
  (import "js" "memory" (memory 1))

  ;; The text is the first $size bytes of memory; the 16 after it must be 0.
  ;; At $edges it writes the place of each CR, each LF, and each $delimiter that is not between double quotes, as i32.
  ;; At $lines it writes, for each CR and LF, the address of its entry in $edges. It gives the number of those.
  (func (export "find") (param $size i32) (param $edges i32) (param $lines i32) (param $delimiter i32) (result i32)
    (local $block i32) (local $bytes v128) (local $marks i32) (local $others i32)
    (local $at i32) (local $byte i32) (local $quoted i32) (local $count i32)

    (loop $blocks
      (local.set $bytes (v128.load (local.get $block)))
      ;; One bit for each byte that is the delimiter, and one for each LF, CR or double quote.
      (local.set $marks (i8x16.bitmask (i8x16.eq (local.get $bytes) (i8x16.splat (local.get $delimiter)))))
      (local.set $others (i8x16.bitmask (v128.or
        (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x0a)))
        (v128.or
          (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x0d)))
          (i8x16.eq (local.get $bytes) (i8x16.splat (i32.const 0x22)))))))
      (local.set $marks (i32.or (local.get $marks) (local.get $others)))

      (block $done
        (loop $next
          (br_if $done (i32.eqz (local.get $marks)))
          (local.set $at (i32.add (local.get $block) (i32.ctz (local.get $marks))))
          (local.set $marks (i32.and (local.get $marks) (i32.sub (local.get $marks) (i32.const 1))))

          ;; Most blocks hold only delimiters, and skip this.
          (if (i32.or (local.get $others) (local.get $quoted))
            (then
              (local.set $byte (i32.load8_u (local.get $at)))
              (if (i32.eq (local.get $byte) (i32.const 0x22))
                (then
                  (local.set $quoted (i32.eqz (local.get $quoted)))
                  (br $next)))
              (if (i32.eq (local.get $byte) (local.get $delimiter))
                (then (br_if $next (local.get $quoted)))
                (else
                  ;; A line end also closes a quote that was left open.
                  (local.set $quoted (i32.const 0))
                  (i32.store (i32.add (local.get $lines) (i32.shl (local.get $count) (i32.const 2))) (local.get $edges))
                  (local.set $count (i32.add (local.get $count) (i32.const 1)))))))

          (i32.store (local.get $edges) (local.get $at))
          (local.set $edges (i32.add (local.get $edges) (i32.const 4)))
          (br $next)))

      (br_if $blocks (i32.lt_u (local.tee $block (i32.add (local.get $block) (i32.const 16))) (local.get $size))))

    (local.get $count))

  ;; Reads $count fields, the first of which follows the edge at the address $edges, and writes each at $values as f64:
  ;; NaN where it is empty, and infinity where it is anything but digits with an optional minus sign and decimal mark.
  (func $parse (export "parse") (param $edges i32) (param $count i32) (param $values i32)
    (local $at i32) (local $end i32) (local $digit i32) (local $whole i64)
    (local $scale i64) (local $sign f64) (local $value f64)

    (loop $fields
      (local.set $at (i32.add (i32.load (local.get $edges)) (i32.const 1)))
      (local.set $end (i32.load offset=4 (local.get $edges)))
      (block $parsed
        (local.set $value (f64.const nan))
        (br_if $parsed (i32.eq (local.get $at) (local.get $end)))
        (local.set $value (f64.const inf))
        ;; Up to 15 digits, one division gives the nearest double.
        (br_if $parsed (i32.gt_u (i32.sub (local.get $end) (local.get $at)) (i32.const 15)))

        (local.set $sign (f64.const 1))
        (if (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x2d))
          (then
            (local.set $sign (f64.const -1))
            (local.set $at (i32.add (local.get $at) (i32.const 1)))))
        ;; A digit must come first. After a lone minus sign, this byte is the separator.
        (br_if $parsed (i32.gt_u (i32.sub (i32.load8_u (local.get $at)) (i32.const 0x30)) (i32.const 9)))

        ;; $scale is 0 until the point, and from there 10 to the number of decimals.
        (local.set $whole (i64.const 0))
        (local.set $scale (i64.const 0))
        (loop $bytes
          (local.set $digit (i32.sub (i32.load8_u (local.get $at)) (i32.const 0x30)))
          (if (i32.le_u (local.get $digit) (i32.const 9))
            (then
              (local.set $whole (i64.add (i64.mul (local.get $whole) (i64.const 10)) (i64.extend_i32_u (local.get $digit))))
              (local.set $scale (i64.mul (local.get $scale) (i64.const 10))))
            (else
              ;; A point (0x2e) and a comma (0x2c) differ in one bit.
              (br_if $parsed (i32.ne (i32.or (i32.load8_u (local.get $at)) (i32.const 2)) (i32.const 0x2e)))
              (br_if $parsed (i64.ne (local.get $scale) (i64.const 0)))
              (local.set $scale (i64.const 1))))
          (br_if $bytes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 1))) (local.get $end))))

        (local.set $value (f64.mul (local.get $sign) (f64.convert_i64_s (local.get $whole))))
        (if (i64.gt_u (local.get $scale) (i64.const 1))
          (then (local.set $value (f64.div (local.get $value) (f64.convert_i64_s (local.get $scale)))))))

      (f64.store (local.get $values) (local.get $value))
      (local.set $values (i32.add (local.get $values) (i32.const 8)))
      (local.set $edges (i32.add (local.get $edges) (i32.const 4)))
      (br_if $fields (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

  ;; Reads some fields of the line that follows the edge at the address $edges, each into its own place at $values.
  ;; Their numbers are the $count i32 at $columns. The result has bit 0 set if one is a number, and bit 1 if one is text.
  (func (export "parseSome") (param $edges i32) (param $columns i32) (param $count i32) (param $values i32) (result i32)
    (local $column i32) (local $place i32) (local $value f64) (local $kinds i32)

    (block $done
      (loop $fields
        (br_if $done (i32.eqz (local.get $count)))
        (local.set $column (i32.load (local.get $columns)))
        (local.set $place (i32.add (local.get $values) (i32.shl (local.get $column) (i32.const 3))))
        (call $parse (i32.add (local.get $edges) (i32.shl (local.get $column) (i32.const 2))) (i32.const 1) (local.get $place))
        (local.set $value (f64.load (local.get $place)))
        (local.set $kinds (i32.or (local.get $kinds) (i32.or
          (f64.lt (local.get $value) (f64.const inf))
          (i32.shl (f64.eq (local.get $value) (f64.const inf)) (i32.const 1)))))
        (local.set $columns (i32.add (local.get $columns) (i32.const 4)))
        (local.set $count (i32.sub (local.get $count) (i32.const 1)))
        (br $fields)))

    (local.get $kinds))

  ;; Holds some fields of the line after the edge at $edges against those of the line after the edge at $others. Their
  ;; numbers are the $count i32 at $columns. It writes those that differ at $changed, and gives how many they are.
  (func (export "compare")
    (param $edges i32) (param $others i32) (param $columns i32) (param $count i32) (param $changed i32) (result i32)
    (local $column i32) (local $edge i32) (local $at i32) (local $other i32) (local $left i32) (local $found i32)

    (block $done
      (loop $fields
        (br_if $done (i32.eqz (local.get $count)))
        (local.set $column (i32.load (local.get $columns)))
        (local.set $edge (i32.add (local.get $edges) (i32.shl (local.get $column) (i32.const 2))))
        (local.set $at (i32.add (i32.load (local.get $edge)) (i32.const 1)))
        (local.set $left (i32.sub (i32.load offset=4 (local.get $edge)) (local.get $at)))
        (local.set $edge (i32.add (local.get $others) (i32.shl (local.get $column) (i32.const 2))))
        (local.set $other (i32.add (i32.load (local.get $edge)) (i32.const 1)))

        (block $same
          (block $differs
            (br_if $differs (i32.ne (local.get $left) (i32.sub (i32.load offset=4 (local.get $edge)) (local.get $other))))
            (loop $blocks
              ;; The number of equal bytes at the start of these sixteen.
              (local.set $edge (i32.ctz (i32.xor (i32.const -1)
                (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (v128.load (local.get $other)))))))
              (br_if $same (i32.ge_u (local.get $edge) (local.get $left)))
              (br_if $differs (i32.lt_u (local.get $edge) (i32.const 16)))
              (local.set $at (i32.add (local.get $at) (i32.const 16)))
              (local.set $other (i32.add (local.get $other) (i32.const 16)))
              (local.set $left (i32.sub (local.get $left) (i32.const 16)))
              (br $blocks)))
          (i32.store (i32.add (local.get $changed) (i32.shl (local.get $found) (i32.const 2))) (local.get $column))
          (local.set $found (i32.add (local.get $found) (i32.const 1))))

        (local.set $columns (i32.add (local.get $columns) (i32.const 4)))
        (local.set $count (i32.sub (local.get $count) (i32.const 1)))
        (br $fields)))

    (local.get $found)))
