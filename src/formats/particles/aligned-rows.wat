;; Reads rows of right-aligned numbers, sixteen bytes at a time.
;;
;; A field's shape is its text with every digit made 0, such as "  -0.0000000e-00". A table has few shapes, so each is
;; parsed once, by $learn, into a slot of 64 bytes:
;;   0 the shape, 16 where its digits go (twelve of mantissa, then four of exponent),
;;   32 its sign (0 in an empty slot), 40 the power of ten of its last digit, 44 the exponent's sign.
;;
;; The memory, whose addresses aligned-rows.ts shares:
;;   0x00000 a factor and a divisor for each power of ten from -64. One of the two is 1, so that a value is rounded once
;;   0x00800 vector constants. V8 builds a literal one anew at each use, but keeps one that it has loaded in a register
;;   0x01000 text, 0x20000 values: the caller's
;;   0x40000 the fields of one column, 32 bytes each: four numbers of four digits, then the slot
;;  0x100000 2 ** 14 slots: over three times as many as there are shapes
(module
  ;; Fills the slot from the shape in it, or answers 0 if that is no number.
  (import "host" "learn" (func $learn (param $slot i32) (result i32)))
  (memory (export "memory") 32 32)
  (data (i32.const 0x800)
    "                " "0000000000000000" "\09\09\09\09\09\09\09\09\09\09\09\09\09\09\09\09"
    "\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a" "\64\00\01\00\64\00\01\00\64\00\01\00\64\00\01\00")

  ;; Reads $rows rows from $at into doubles at $out. Each has $columns fields of $width bytes, then $ending: 2 for CRLF,
  ;; 1 for LF. Answers how many rows come before the first that it could not read.
  (func (export "read")
    (param $at i32) (param $rows i32) (param $width i32) (param $columns i32) (param $ending i32) (param $out i32)
    (result i32)
    (local $rowBytes i32) (local $column i32)
    ;; Which of a field's last sixteen bytes are its own, and which of its first sixteen must be spaces.
    (v128.store (i32.const 0x850)
      (i8x16.lt_u (v128.const i8x16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0) (i8x16.splat (local.get $width))))
    (v128.store (i32.const 0x860)
      (i8x16.lt_u (v128.const i8x16 0 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31) (i8x16.splat (local.get $width))))
    (local.set $rowBytes (i32.add (i32.mul (local.get $width) (local.get $columns)) (local.get $ending)))
    (local.set $rows (call $countEnded (local.get $at) (local.get $rows) (local.get $rowBytes) (local.get $ending)))
    ;; Down each column in turn, in two short loops: the processor foresees their branches, and overlaps many fields.
    (loop $each
      (local.set $rows
        (call $scaleFields
          (call $splitFields (local.get $at) (local.get $rows) (local.get $width) (local.get $rowBytes))
          (i32.add (local.get $out) (i32.shl (local.get $column) (i32.const 3)))
          (i32.shl (local.get $columns) (i32.const 3))))
      (local.set $at (i32.add (local.get $at) (local.get $width)))
      (br_if $each (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 1))) (local.get $columns))))
    (local.get $rows))

  ;; This and the next two answer how many of the rows they got through.
  (func $countEnded (param $at i32) (param $rows i32) (param $rowBytes i32) (param $ending i32) (result i32)
    (local $row i32) (local $shift i32)
    (local.set $shift (i32.shl (i32.sub (i32.const 2) (local.get $ending)) (i32.const 3)))
    (block $stop
      (loop $each
        (br_if $stop (i32.eq (local.get $row) (local.get $rows)))
        (local.set $at (i32.add (local.get $at) (local.get $rowBytes)))
        (br_if $stop (i32.shr_u
          (i32.xor (i32.load16_u (i32.sub (local.get $at) (i32.const 2))) (i32.const 0x0a0d)) (local.get $shift)))
        (local.set $row (i32.add (local.get $row) (i32.const 1)))
        (br $each)))
    (local.get $row))

  ;; Finds each field's slot and digits. The slot is 0 for a field like the one above: mass, charge and time mostly are.
  (func $splitFields (param $at i32) (param $rows i32) (param $width i32) (param $rowBytes i32) (result i32)
    (local $field i32) (local $slot i32) (local $toTail i32)
    (local $text v128) (local $above v128) (local $digits v128) (local $shape v128)
    (local $spaces v128) (local $zeros v128) (local $nines v128) (local $tens v128) (local $hundreds v128)
    (local $inField v128) (local $inPadding v128)
    (local.set $toTail (i32.sub (local.get $width) (i32.const 16)))
    (block $stop
      (loop $resume
        (local.set $spaces (v128.load (i32.const 0x800)))
        (local.set $zeros (v128.load (i32.const 0x810)))
        (local.set $nines (v128.load (i32.const 0x820)))
        (local.set $tens (v128.load (i32.const 0x830)))
        (local.set $hundreds (v128.load (i32.const 0x840)))
        (local.set $inField (v128.load (i32.const 0x850)))
        (local.set $inPadding (v128.load (i32.const 0x860)))
        (local.set $above (v128.not (v128.load (i32.add (local.get $at) (local.get $toTail)))))
        (block $unknown
          (loop $each
            (br_if $stop (i32.eq (local.get $field) (i32.shl (local.get $rows) (i32.const 5))))
            (br_if $stop (v128.any_true
              (v128.and (v128.xor (v128.load (local.get $at)) (local.get $spaces)) (local.get $inPadding))))
            (local.set $text (v128.bitselect
              (v128.load (i32.add (local.get $at) (local.get $toTail))) (local.get $spaces) (local.get $inField)))
            (local.set $slot (i32.const 0))
            (if (v128.any_true (v128.xor (local.get $text) (local.get $above)))
              (then
                (local.set $above (local.get $text))
                (local.set $digits (v128.xor (local.get $text) (local.get $zeros)))
                (local.set $digits (v128.and (local.get $digits) (i8x16.le_u (local.get $digits) (local.get $nines))))
                (local.set $shape (v128.xor (local.get $text) (local.get $digits)))

                (local.set $slot (i32.wrap_i64 (i64.shr_u
                  (i64.add
                    (i64.mul (i64x2.extract_lane 0 (local.get $shape)) (i64.const 0x2545f4914f6cdd1d))
                    (i64.mul (i64x2.extract_lane 1 (local.get $shape)) (i64.const 0x9e3779b97f4a7c15)))
                  (i64.const 44))))
                (loop $probe
                  (local.set $slot
                    (i32.or (i32.and (i32.add (local.get $slot) (i32.const 64)) (i32.const 0xfffc0)) (i32.const 0x100000)))
                  (br_if $unknown (i64.eqz (i64.load offset=32 (local.get $slot))))
                  (br_if $probe (v128.any_true (v128.xor (local.get $shape) (v128.load (local.get $slot))))))

                ;; Digits, to pairs of digits, to four numbers of four digits.
                (local.set $digits (i8x16.swizzle (local.get $digits) (v128.load offset=16 (local.get $slot))))
                (v128.store offset=0x40000 (local.get $field) (i32x4.dot_i16x8_s
                  (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8))
                  (local.get $hundreds)))))
            (i32.store offset=0x40010 (local.get $field) (local.get $slot))
            (local.set $field (i32.add (local.get $field) (i32.const 32)))
            (local.set $at (i32.add (local.get $at) (local.get $rowBytes)))
            (br $each)))
        ;; Outside the loop over fields, since a call there would keep its values out of the registers.
        (v128.store (local.get $slot) (local.get $shape))
        (br_if $resume (call $learn (local.get $slot)))))
    (i32.shr_u (local.get $field) (i32.const 5)))

  (func $scaleFields (param $rows i32) (param $out i32) (param $outBytes i32) (result i32)
    (local $field i32) (local $slot i32) (local $power i32) (local $value f64)
    (block $stop
      (loop $each
        (br_if $stop (i32.eq (local.get $field) (i32.shl (local.get $rows) (i32.const 5))))
        (if (local.tee $slot (i32.load offset=0x40010 (local.get $field)))
          (then
            (local.set $power (i32.add (i32.add (i32.load offset=40 (local.get $slot)) (i32.const 64))
              (i32.mul (i32.load offset=44 (local.get $slot)) (i32.load offset=0x4000c (local.get $field)))))
            (br_if $stop (i32.ge_u (i32.sub (local.get $power) (i32.const 1)) (i32.const 127)))
            (local.set $power (i32.shl (local.get $power) (i32.const 4)))
            (local.set $value
              (f64.div
                (f64.mul
                  (f64.mul (f64.load offset=32 (local.get $slot)) (f64.load (local.get $power)))
                  (f64.convert_i64_s (i64.add
                    (i64.mul (i64.load32_u offset=0x40000 (local.get $field)) (i64.const 100000000))
                    (i64.add
                      (i64.mul (i64.load32_u offset=0x40004 (local.get $field)) (i64.const 10000))
                      (i64.load32_u offset=0x40008 (local.get $field))))))
                (f64.load offset=8 (local.get $power))))))
        (f64.store (local.get $out) (local.get $value))
        (local.set $out (i32.add (local.get $out) (local.get $outBytes)))
        (local.set $field (i32.add (local.get $field) (i32.const 32)))
        (br $each)))
    (i32.shr_u (local.get $field) (i32.const 5))))
