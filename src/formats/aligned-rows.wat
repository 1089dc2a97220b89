;; Reads rows of right-aligned numbers, sixteen bytes at a time. aligned-rows.ts lays out the memory.
;;
;; A field's shape is its text with every digit made 0, such as "  -0.0000000e-00". A table has few shapes, so each is
;; parsed once, by $learn, into a slot of 64 bytes:
;;   0 the shape, 16 where its digits go (twelve of mantissa, then four of exponent),
;;   32 its sign (0 in an empty slot), 40 the power of ten of its last digit, 44 the exponent's sign.
(module
  (import "host" "memory" (memory 1))
  ;; Fills the slot from the shape in it, or answers 0 if that is no number.
  (import "host" "learn" (func $learn (param $slot i32) (result i32)))
  (import "host" "slots" (global $slots i32))
  (import "host" "slotMask" (global $slotMask i32))
  ;; A factor and a divisor for each power of ten from -64. One of the two is 1, so that a value is rounded once.
  (import "host" "scales" (global $scales i32))

  ;; Reads fields of $width bytes from $at to $end, into doubles at $out. Each $columns are followed by $ending: CRLF or LF.
  ;; Answers how many values it wrote before the first thing that it could not read.
  (func (export "read")
    (param $at i32) (param $end i32) (param $width i32) (param $columns i32) (param $ending i32) (param $out i32)
    (result i32)
    (local $count i32) (local $column i32) (local $fieldEnd i32) (local $hash i32) (local $slot i32) (local $power i32)
    (local $value i32) (local $above i32)
    (local $inField v128) (local $text v128) (local $digits v128) (local $shape v128)

    (local.set $inField
      (i8x16.lt_u (v128.const i8x16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0) (i8x16.splat (local.get $width))))
    (local.set $above (i32.add (i32.mul (local.get $width) (local.get $columns)) (i32.add (local.get $ending) (i32.const 16))))
    (block $stop
      (loop $field
        ;; A field starts with a space, and so does all of it that lies before its last sixteen bytes.
        (local.set $fieldEnd (i32.add (local.get $at) (local.get $width)))
        (loop $padding
          (br_if $stop (i32.ne (i32.load8_u (local.get $at)) (i32.const 32)))
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (br_if $padding (i32.lt_u (i32.add (local.get $at) (i32.const 16)) (local.get $fieldEnd))))
        (local.set $at (local.get $fieldEnd))

        (local.set $text (v128.load (i32.sub (local.get $at) (i32.const 16))))
        (local.set $value (i32.add (local.get $out) (i32.shl (local.get $count) (i32.const 3))))
        (block $read
          ;; Mass, charge and time are the same on most rows.
          (if (i32.and (i32.ge_u (local.get $count) (local.get $columns))
                (i32.eqz (v128.any_true (v128.xor (local.get $text) (v128.load (i32.sub (local.get $at) (local.get $above)))))))
            (then
              (f64.store (local.get $value) (f64.load (i32.sub (local.get $value) (i32.shl (local.get $columns) (i32.const 3)))))
              (br $read)))

          (local.set $text (v128.bitselect (local.get $text) (i8x16.splat (i32.const 32)) (local.get $inField)))
          (local.set $digits (v128.xor (local.get $text) (i8x16.splat (i32.const 48))))
          (local.set $digits (v128.and (local.get $digits) (i8x16.le_u (local.get $digits) (i8x16.splat (i32.const 9)))))
          (local.set $shape (v128.xor (local.get $text) (local.get $digits)))

          (local.set $hash (i32.wrap_i64 (i64.shr_u
            (i64.mul
              (i64.add (i64x2.extract_lane 1 (local.get $shape))
                (i64.mul (i64x2.extract_lane 0 (local.get $shape)) (i64.const 0x2545f4914f6cdd1d)))
              (i64.const 0x9e3779b97f4a7c15))
            (i64.const 48))))
          (block $found
            (loop $probe
              (local.set $slot
                (i32.add (global.get $slots) (i32.shl (i32.and (local.get $hash) (global.get $slotMask)) (i32.const 6))))
              (if (i64.eqz (i64.load offset=32 (local.get $slot)))
                (then
                  (v128.store (local.get $slot) (local.get $shape))
                  (br_if $found (call $learn (local.get $slot)))
                  (br $stop)))
              (local.set $hash (i32.add (local.get $hash) (i32.const 1)))
              (br_if $probe (v128.any_true (v128.xor (local.get $shape) (v128.load (local.get $slot)))))))

          ;; Digits, to pairs of digits, to four numbers of four digits.
          (local.set $digits (i8x16.swizzle (local.get $digits) (v128.load offset=16 (local.get $slot))))
          (local.set $digits (i32x4.dot_i16x8_s
            (i16x8.shr_u (i16x8.mul (local.get $digits) (i16x8.splat (i32.const 0x0a01))) (i32.const 8))
            (i32x4.splat (i32.const 0x00010064))))
          (local.set $power (i32.add (i32.add (i32.load offset=40 (local.get $slot)) (i32.const 64))
            (i32.mul (i32.load offset=44 (local.get $slot)) (i32x4.extract_lane 3 (local.get $digits)))))
          (br_if $stop (i32.ge_u (i32.sub (local.get $power) (i32.const 1)) (i32.const 127)))
          (local.set $power (i32.add (global.get $scales) (i32.shl (local.get $power) (i32.const 4))))
          (f64.store (local.get $value)
            (f64.div
              (f64.mul
                (f64.mul (f64.load offset=32 (local.get $slot)) (f64.load (local.get $power)))
                (f64.convert_i64_s (i64.add
                  (i64.mul (i64.extend_i32_u (i32x4.extract_lane 0 (local.get $digits))) (i64.const 100000000))
                  (i64.extend_i32_u (i32.add
                    (i32.mul (i32x4.extract_lane 1 (local.get $digits)) (i32.const 10000))
                    (i32x4.extract_lane 2 (local.get $digits)))))))
              (f64.load offset=8 (local.get $power)))))

        (local.set $column (i32.add (local.get $column) (i32.const 1)))
        (if (i32.eq (local.get $column) (local.get $columns))
          (then
            (local.set $column (i32.const 0))
            (br_if $stop (select
              (i32.ne (i32.load16_u (local.get $at)) (i32.const 0x0a0d))
              (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x0a))
              (i32.eq (local.get $ending) (i32.const 2))))
            (local.set $at (i32.add (local.get $at) (local.get $ending)))))
        (local.set $count (i32.add (local.get $count) (i32.const 1)))
        (br_if $field (i32.lt_u (local.get $at) (local.get $end)))))
    (local.get $count)))
