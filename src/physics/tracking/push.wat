;; The inner loop of the tracker: the relativistic Boris push. With h = Δt/2:
;;
;;     u⁻ = u + h e,   t = h b / γ(u⁻),   u⁺ = u⁻ + (u⁻ + u⁻ × t) × 2t / (1 + t²),   u' = u⁺ + h e.
;;
;; https://github.com/ECP-WarpX/WarpX/blob/24.01/Docs/source/theory/pic.rst
;; Read plain-push.ts first: it is the oracle, and does the same for one electron at a time.
;;
;; memory.ts describes the records. The millions of an offset are the number of a column. `at` is four times an
;; electron's index, `wide` eight times (for doubles), and `vector` sixteen times. A stage takes the electrons from
;; `first` up to `end`, and at least one. A local is 0 until it is set.
;;
;; These columns pass values from one stage to the next:
;;
;;     15 to 17   the radial direction; in a drift, the step
;;     18         all bits set if the step is free
;;     19         a vector: the place, and then e; in a drift, the start of the step
;;     21         a vector: b; in a drift, the end of the step
;;     24, 25     lists of `at`: those that have left their cell, and those that have not yet found the next
;;
;; A loop named `fours` has four electrons in the lanes of a register. It may run on into unused places, which does no
;; harm. A stage that reads a cell or a leaf takes one electron, with x, y and z in the lanes. The shuffles between
;; the two forms are transpositions. Each loop is short, so that the processor can work on several rounds at once.
;; A list grows without a branch: each candidate is written at its end, which moves on only if the candidate belongs.
(module
  (import "host" "memory" (memory 1))
  (import "host" "leafAt" (func $leafAt (param f32 f32 f32) (result i32)))

  ;; Notes each electron's place in the field's coordinates: (x, y, z), or (r, z) and the radial direction.
  (func $locate (param $first i32) (param $end i32)
    (local $isRound i32) (local $at i32) (local $wide i32) (local $vector i32) (local $x v128) (local $y v128)
    (local $z v128) (local $along v128) (local $radius v128) (local $p v128) (local $zero v128) (local $q v128)
    (local.set $isRound (v128.any_true (v128.load offset=16 (i32.const 0))))
    (local.set $at (local.get $first))
    (loop $fours
      (local.set $wide (i32.shl (local.get $at) (i32.const 1)))
      (local.set $vector (i32.shl (local.get $at) (i32.const 2)))
      (local.set $x
        (f32x4.add
          (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
            (f32x4.demote_f64x2_zero (v128.load offset=1_000_000 (local.get $wide)))
            (f32x4.demote_f64x2_zero (v128.load offset=1_000_016 (local.get $wide))))
          (v128.load offset=7_000_000 (local.get $at))))
      (local.set $y
        (f32x4.add
          (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
            (f32x4.demote_f64x2_zero (v128.load offset=2_000_000 (local.get $wide)))
            (f32x4.demote_f64x2_zero (v128.load offset=2_000_016 (local.get $wide))))
          (v128.load offset=8_000_000 (local.get $at))))
      (local.set $z
        (f32x4.add
          (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
            (f32x4.demote_f64x2_zero (v128.load offset=3_000_000 (local.get $wide)))
            (f32x4.demote_f64x2_zero (v128.load offset=3_000_016 (local.get $wide))))
          (v128.load offset=9_000_000 (local.get $at))))
      (if (local.get $isRound)
        (then
          (local.set $x (f32x4.sub (local.get $x) (v128.load32_splat (i32.const 0))))
          (local.set $y (f32x4.sub (local.get $y) (v128.load32_splat offset=4 (i32.const 0))))
          (local.set $z (f32x4.sub (local.get $z) (v128.load32_splat offset=8 (i32.const 0))))
          (local.set $along
            (f32x4.add
              (f32x4.add
                (f32x4.mul (local.get $x) (v128.load32_splat offset=16 (i32.const 0)))
                (f32x4.mul (local.get $y) (v128.load32_splat offset=20 (i32.const 0))))
              (f32x4.mul (local.get $z) (v128.load32_splat offset=24 (i32.const 0)))))
          (local.set $x
            (f32x4.sub (local.get $x) (f32x4.mul (local.get $along) (v128.load32_splat offset=16 (i32.const 0)))))
          (local.set $y
            (f32x4.sub (local.get $y) (f32x4.mul (local.get $along) (v128.load32_splat offset=20 (i32.const 0)))))
          (local.set $z
            (f32x4.sub (local.get $z) (f32x4.mul (local.get $along) (v128.load32_splat offset=24 (i32.const 0)))))
          (local.set $radius
            (f32x4.sqrt
              (f32x4.add
                (f32x4.add (f32x4.mul (local.get $x) (local.get $x)) (f32x4.mul (local.get $y) (local.get $y)))
                (f32x4.mul (local.get $z) (local.get $z)))))
          (local.set $p (f32x4.add (local.get $radius) (v128.const f32x4 1e-20 1e-20 1e-20 1e-20)))
          (v128.store offset=15_000_000 (local.get $at) (f32x4.div (local.get $x) (local.get $p)))
          (v128.store offset=16_000_000 (local.get $at) (f32x4.div (local.get $y) (local.get $p)))
          (v128.store offset=17_000_000 (local.get $at) (f32x4.div (local.get $z) (local.get $p)))
          (local.set $x (local.get $radius))
          (local.set $y (local.get $along))
          (local.set $z (local.get $zero))))
      (local.set $p (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $x) (local.get $y)))
      (local.set $q (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $z) (local.get $zero)))
      (v128.store offset=19_000_000
        (local.get $vector)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (v128.store offset=19_000_016
        (local.get $vector)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (local.set $p (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $x) (local.get $y)))
      (local.set $q (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $z) (local.get $zero)))
      (v128.store offset=19_000_032
        (local.get $vector)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (v128.store offset=19_000_048
        (local.get $vector)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (br_if $fours (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  ;; Finds the cell of each electron that has left the trusted part of its own.
  (func $findCells (param $first i32) (param $end i32)
    (local $at i32) (local $cell i32) (local $missed i32) (local $last i32) (local $isNear i32) (local $list i32)
    (local $kept i32) (local $node i32) (local $place v128) (local $trusted v128)
    (local.set $at (local.get $first))
    (loop $electrons
      (local.set $cell (i32.load offset=11_000_000 (local.get $at)))
      (local.set $place (v128.load offset=19_000_000 (i32.shl (local.get $at) (i32.const 2))))
      (i32.store offset=24_000_000 (local.get $missed) (local.get $at))
      (local.set $missed
        (i32.add
          (local.get $missed)
          (i32.shl
            (i32.ne
              (i32x4.bitmask
                (v128.and
                  (f32x4.ge (local.get $place) (v128.load offset=43_000_000 (local.get $cell)))
                  (f32x4.le (local.get $place) (v128.load offset=43_000_016 (local.get $cell)))))
              (i32.const 15))
            (i32.const 2))))
      (br_if $electrons (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (if (i32.eqz (local.get $missed))
      (then
        (return)))
    ;; The search starts at a split near the old cell if the place is in that split's box, and else at the root.
    (loop $starts
      (local.set $at (i32.load offset=24_000_000 (local.get $last)))
      (local.set $cell (i32.load offset=11_000_000 (local.get $at)))
      (local.set $place (v128.load offset=19_000_000 (i32.shl (local.get $at) (i32.const 2))))
      (local.set $isNear
        (i32.eq
          (i32x4.bitmask
            (v128.and
              (f32x4.ge (local.get $place) (v128.load offset=43_001_536 (local.get $cell)))
              (f32x4.lt (local.get $place) (v128.load offset=43_001_552 (local.get $cell)))))
          (i32.const 15)))
      (i32.store offset=25_000_000 (local.get $last) (local.get $at))
      (i32.store offset=11_000_000
        (local.get $at)
        (select (i32.load offset=43_001_568 (local.get $cell)) (i32.load offset=32 (i32.const 0)) (local.get $isNear)))
      (br_if $starts (i32.lt_s (local.tee $last (i32.add (local.get $last) (i32.const 4))) (local.get $missed))))
    ;; All go down the tree together, a level at a time. One by one, each would wait for its own loads.
    (loop $levels
      (local.set $list (i32.const 0))
      (local.set $kept (i32.const 0))
      (loop $searching
        (local.set $at (i32.load offset=25_000_000 (local.get $list)))
        (local.set $node (i32.xor (i32.load offset=11_000_000 (local.get $at)) (i32.const -1)))
        (local.set $node
          (i32.load offset=8
            (i32.add
              (local.get $node)
              (i32.shl
                (f32.ge
                  (f32.load offset=19_000_000
                    (i32.shl (i32.add (local.get $at) (i32.load (local.get $node))) (i32.const 2)))
                  (f32.load offset=4 (local.get $node)))
                (i32.const 2)))))
        (i32.store offset=11_000_000 (local.get $at) (local.get $node))
        (i32.store offset=25_000_000 (local.get $kept) (local.get $at))
        (local.set $kept
          (i32.add (local.get $kept) (i32.shl (i32.shr_u (local.get $node) (i32.const 31)) (i32.const 2))))
        (br_if $searching (i32.lt_s (local.tee $list (i32.add (local.get $list) (i32.const 4))) (local.get $last))))
      (br_if $levels (local.tee $last (local.get $kept))))
    ;; Moves each place into its cell's trusted box, or to NaN (all bits set) if it is out of reach.
    (local.set $list (i32.const 0))
    (loop $confine
      (local.set $at (i32.load offset=24_000_000 (local.get $list)))
      (local.set $cell (i32.load offset=11_000_000 (local.get $at)))
      (local.set $place (v128.load offset=19_000_000 (i32.shl (local.get $at) (i32.const 2))))
      (local.set $trusted
        (f32x4.pmin
          (f32x4.pmax (local.get $place) (v128.load offset=43_000_064 (local.get $cell)))
          (v128.load offset=43_000_080 (local.get $cell))))
      (i32.store offset=14_000_000
        (local.get $at)
        (i32.or
          (i32.load offset=14_000_000 (local.get $at))
          (i32x4.bitmask (f32x4.ne (local.get $trusted) (local.get $place)))))
      (v128.store offset=19_000_000
        (i32.shl (local.get $at) (i32.const 2))
        (v128.or
          (v128.or (local.get $trusted) (f32x4.lt (local.get $place) (v128.load offset=43_000_096 (local.get $cell))))
          (f32x4.gt (local.get $place) (v128.load offset=43_000_112 (local.get $cell)))))
      (br_if $confine (i32.lt_s (local.tee $list (i32.add (local.get $list) (i32.const 4))) (local.get $missed)))))

  ;; Notes e and b at each electron. They are polynomials in the cell's coordinates, taken by Horner's rule. The
  ;; first electron to need a cell's coefficients at a phase adds them up.
  (func $takeField (param $first i32) (param $end i32) (param $phase i32)
    (local $isRound i32) (local $at i32) (local $vector i32) (local $cell i32) (local $own i32) (local $k i32)
    (local $term i32) (local $next i32) (local $target i32) (local $cos v128) (local $sin v128) (local $place v128)
    (local $x v128) (local $y v128) (local $p v128) (local $q v128) (local $z v128) (local $r v128)
    (local.set $isRound (v128.any_true (v128.load offset=16 (i32.const 0))))
    (local.set $at (local.get $first))
    (loop $electrons
      (local.set $vector (i32.shl (local.get $at) (i32.const 2)))
      (local.set $cell (i32.load offset=11_000_000 (local.get $at)))
      (local.set $own (i32.add (local.get $phase) (i32.load offset=13_000_000 (local.get $at))))
      ;; The cell's table for an even or an odd phase.
      (local.set $k
        (i32.add
          (i32.add (local.get $cell) (i32.mul (i32.and (local.get $own) (i32.const 1)) (i32.const 320)))
          (i32.const 43_000_128)))
      (if (i32.ne (i32.load offset=256 (local.get $k)) (local.get $own))
        (then
          (i32.store offset=256 (local.get $k) (local.get $own))
          (local.set $cos (v128.load32_splat offset=128 (i32.shl (local.get $own) (i32.const 3))))
          (local.set $sin (v128.load32_splat offset=132 (i32.shl (local.get $own) (i32.const 3))))
          (local.set $term (i32.const 0))
          (loop $terms
            (local.set $next (i32.add (local.get $cell) (local.get $term)))
            (local.set $target (i32.add (local.get $k) (local.get $term)))
            (v128.store
              (local.get $target)
              (f32x4.add
                (f32x4.add
                  (f32x4.mul (v128.load offset=43_000_768 (local.get $next)) (local.get $cos))
                  (f32x4.mul (v128.load offset=43_001_024 (local.get $next)) (local.get $sin)))
                (v128.load offset=43_001_280 (local.get $next))))
            (v128.store offset=16
              (local.get $target)
              (f32x4.add
                (f32x4.add
                  (f32x4.mul (v128.load offset=43_000_784 (local.get $next)) (local.get $cos))
                  (f32x4.mul (v128.load offset=43_001_040 (local.get $next)) (local.get $sin)))
                (v128.load offset=43_001_296 (local.get $next))))
            (v128.store offset=32
              (local.get $target)
              (f32x4.add
                (f32x4.add
                  (f32x4.mul (v128.load offset=43_000_800 (local.get $next)) (local.get $cos))
                  (f32x4.mul (v128.load offset=43_001_056 (local.get $next)) (local.get $sin)))
                (v128.load offset=43_001_312 (local.get $next))))
            (v128.store offset=48
              (local.get $target)
              (f32x4.add
                (f32x4.add
                  (f32x4.mul (v128.load offset=43_000_816 (local.get $next)) (local.get $cos))
                  (f32x4.mul (v128.load offset=43_001_072 (local.get $next)) (local.get $sin)))
                (v128.load offset=43_001_328 (local.get $next))))
            (br_if $terms (i32.lt_s (local.tee $term (i32.add (local.get $term) (i32.const 64))) (i32.const 256))))))
      (local.set $place
        (f32x4.mul
          (f32x4.sub
            (v128.load offset=19_000_000 (local.get $vector))
            (v128.load offset=43_000_032 (local.get $cell)))
          (v128.load offset=43_000_048 (local.get $cell))))
      (local.set $x (i8x16.shuffle 0 1 2 3 0 1 2 3 0 1 2 3 0 1 2 3 (local.get $place) (local.get $place)))
      (local.set $y (i8x16.shuffle 4 5 6 7 4 5 6 7 4 5 6 7 4 5 6 7 (local.get $place) (local.get $place)))
      (if (local.get $isRound)
        (then
          (local.set $p
            (f32x4.add
              (f32x4.add
                (v128.load offset=48 (local.get $k))
                (f32x4.mul (local.get $y) (v128.load offset=112 (local.get $k))))
              (f32x4.mul (local.get $x) (v128.load offset=96 (local.get $k)))))
          (local.set $p
            (f32x4.add
              (f32x4.add (v128.load offset=16 (local.get $k)) (f32x4.mul (local.get $x) (local.get $p)))
              (f32x4.mul
                (local.get $y)
                (f32x4.add
                  (v128.load offset=64 (local.get $k))
                  (f32x4.mul (local.get $y) (v128.load offset=128 (local.get $k)))))))
          (local.set $q
            (f32x4.add
              (v128.load offset=32 (local.get $k))
              (f32x4.mul
                (local.get $y)
                (f32x4.add
                  (v128.load offset=80 (local.get $k))
                  (f32x4.mul (local.get $y) (v128.load offset=144 (local.get $k)))))))
          (v128.store offset=19_000_000
            (local.get $vector)
            (f32x4.add
              (f32x4.add (v128.load (local.get $k)) (f32x4.mul (local.get $y) (local.get $q)))
              (f32x4.mul (local.get $x) (local.get $p))))
          (local.set $p
            (f32x4.add
              (f32x4.add
                (v128.load offset=176 (local.get $k))
                (f32x4.mul (local.get $x) (v128.load offset=208 (local.get $k))))
              (f32x4.mul (local.get $y) (v128.load offset=224 (local.get $k)))))
          (local.set $q
            (f32x4.add
              (v128.load offset=192 (local.get $k))
              (f32x4.mul (local.get $y) (v128.load offset=240 (local.get $k)))))
          (v128.store offset=21_000_000
            (local.get $vector)
            (f32x4.add
              (f32x4.add (v128.load offset=160 (local.get $k)) (f32x4.mul (local.get $x) (local.get $p)))
              (f32x4.mul (local.get $y) (local.get $q)))))
        (else
          (local.set $z (i8x16.shuffle 8 9 10 11 8 9 10 11 8 9 10 11 8 9 10 11 (local.get $place) (local.get $place)))
          (local.set $p
            (f32x4.add
              (f32x4.add
                (v128.load offset=16 (local.get $k))
                (f32x4.mul (local.get $x) (v128.load offset=64 (local.get $k))))
              (f32x4.mul (local.get $y) (v128.load offset=112 (local.get $k)))))
          (local.set $q
            (f32x4.add
              (f32x4.add
                (v128.load offset=32 (local.get $k))
                (f32x4.mul (local.get $y) (v128.load offset=80 (local.get $k))))
              (f32x4.mul (local.get $z) (v128.load offset=128 (local.get $k)))))
          (local.set $r
            (f32x4.add
              (f32x4.add
                (v128.load offset=48 (local.get $k))
                (f32x4.mul (local.get $z) (v128.load offset=96 (local.get $k))))
              (f32x4.mul (local.get $x) (v128.load offset=144 (local.get $k)))))
          (v128.store offset=19_000_000
            (local.get $vector)
            (f32x4.add
              (f32x4.add
                (f32x4.add (v128.load (local.get $k)) (f32x4.mul (local.get $x) (local.get $p)))
                (f32x4.mul (local.get $y) (local.get $q)))
              (f32x4.mul (local.get $z) (local.get $r))))
          (local.set $p
            (f32x4.add
              (v128.load offset=160 (local.get $k))
              (f32x4.mul (local.get $x) (v128.load offset=176 (local.get $k)))))
          (v128.store offset=21_000_000
            (local.get $vector)
            (f32x4.add
              (f32x4.add (local.get $p) (f32x4.mul (local.get $y) (v128.load offset=192 (local.get $k))))
              (f32x4.mul (local.get $z) (v128.load offset=208 (local.get $k)))))))
      (br_if $electrons (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end)))))

  ;; Half the electric kick, the magnetic turn, and the other half.
  (func $accelerate (param $first i32) (param $end i32)
    (local $isRound i32) (local $at i32) (local $vector i32) (local $one v128) (local $p v128) (local $q v128)
    (local $eX v128) (local $eY v128) (local $eZ v128) (local $bX v128) (local $bY v128) (local $bZ v128)
    (local $outX v128) (local $outY v128) (local $outZ v128) (local $roundX v128) (local $roundY v128)
    (local $roundZ v128) (local $r v128) (local $half v128) (local $uX v128) (local $uY v128) (local $uZ v128)
    (local $vX v128) (local $vY v128) (local $vZ v128) (local $zero v128)
    (local.set $isRound (v128.any_true (v128.load offset=16 (i32.const 0))))
    (local.set $one (v128.const f32x4 1 1 1 1))
    (local.set $at (local.get $first))
    (loop $fours
      (local.set $vector (i32.shl (local.get $at) (i32.const 2)))
      (local.set $p
        (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23
          (v128.load offset=19_000_000 (local.get $vector))
          (v128.load offset=19_000_016 (local.get $vector))))
      (local.set $q
        (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23
          (v128.load offset=19_000_032 (local.get $vector))
          (v128.load offset=19_000_048 (local.get $vector))))
      (local.set $eX (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (local.set $eY (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (local.set $eZ
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31
            (v128.load offset=19_000_000 (local.get $vector))
            (v128.load offset=19_000_016 (local.get $vector)))
          (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31
            (v128.load offset=19_000_032 (local.get $vector))
            (v128.load offset=19_000_048 (local.get $vector)))))
      (local.set $p
        (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23
          (v128.load offset=21_000_000 (local.get $vector))
          (v128.load offset=21_000_016 (local.get $vector))))
      (local.set $q
        (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23
          (v128.load offset=21_000_032 (local.get $vector))
          (v128.load offset=21_000_048 (local.get $vector))))
      (local.set $bX (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (local.set $bY (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (local.set $bZ
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31
            (v128.load offset=21_000_000 (local.get $vector))
            (v128.load offset=21_000_016 (local.get $vector)))
          (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31
            (v128.load offset=21_000_032 (local.get $vector))
            (v128.load offset=21_000_048 (local.get $vector)))))
      ;; From radial, azimuthal and axial components to Cartesian ones.
      (if (local.get $isRound)
        (then
          (local.set $outX (v128.load offset=15_000_000 (local.get $at)))
          (local.set $outY (v128.load offset=16_000_000 (local.get $at)))
          (local.set $outZ (v128.load offset=17_000_000 (local.get $at)))
          (local.set $roundX
            (f32x4.sub
              (f32x4.mul (v128.load32_splat offset=20 (i32.const 0)) (local.get $outZ))
              (f32x4.mul (v128.load32_splat offset=24 (i32.const 0)) (local.get $outY))))
          (local.set $roundY
            (f32x4.sub
              (f32x4.mul (v128.load32_splat offset=24 (i32.const 0)) (local.get $outX))
              (f32x4.mul (v128.load32_splat offset=16 (i32.const 0)) (local.get $outZ))))
          (local.set $roundZ
            (f32x4.sub
              (f32x4.mul (v128.load32_splat offset=16 (i32.const 0)) (local.get $outY))
              (f32x4.mul (v128.load32_splat offset=20 (i32.const 0)) (local.get $outX))))
          (local.set $p (local.get $eX))
          (local.set $q (local.get $eY))
          (local.set $r (local.get $eZ))
          (local.set $eX
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $outX) (local.get $p)) (f32x4.mul (local.get $roundX) (local.get $q)))
              (f32x4.mul (v128.load32_splat offset=16 (i32.const 0)) (local.get $r))))
          (local.set $eY
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $outY) (local.get $p)) (f32x4.mul (local.get $roundY) (local.get $q)))
              (f32x4.mul (v128.load32_splat offset=20 (i32.const 0)) (local.get $r))))
          (local.set $eZ
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $outZ) (local.get $p)) (f32x4.mul (local.get $roundZ) (local.get $q)))
              (f32x4.mul (v128.load32_splat offset=24 (i32.const 0)) (local.get $r))))
          (local.set $p (local.get $bX))
          (local.set $q (local.get $bY))
          (local.set $r (local.get $bZ))
          (local.set $bX
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $outX) (local.get $p)) (f32x4.mul (local.get $roundX) (local.get $q)))
              (f32x4.mul (v128.load32_splat offset=16 (i32.const 0)) (local.get $r))))
          (local.set $bY
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $outY) (local.get $p)) (f32x4.mul (local.get $roundY) (local.get $q)))
              (f32x4.mul (v128.load32_splat offset=20 (i32.const 0)) (local.get $r))))
          (local.set $bZ
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $outZ) (local.get $p)) (f32x4.mul (local.get $roundZ) (local.get $q)))
              (f32x4.mul (v128.load32_splat offset=24 (i32.const 0)) (local.get $r))))))
      (local.set $half
        (f32x4.mul (v128.load32_splat offset=48 (i32.const 0)) (v128.load offset=10_000_000 (local.get $at))))
      (local.set $eX (f32x4.mul (local.get $half) (local.get $eX)))
      (local.set $eY (f32x4.mul (local.get $half) (local.get $eY)))
      (local.set $eZ (f32x4.mul (local.get $half) (local.get $eZ)))
      (local.set $uX (f32x4.add (v128.load offset=4_000_000 (local.get $at)) (local.get $eX)))
      (local.set $uY (f32x4.add (v128.load offset=5_000_000 (local.get $at)) (local.get $eY)))
      (local.set $uZ (f32x4.add (v128.load offset=6_000_000 (local.get $at)) (local.get $eZ)))
      (local.set $p
        (f32x4.div
          (local.get $half)
          (f32x4.sqrt
            (f32x4.add
              (local.get $one)
              (f32x4.add
                (f32x4.add (f32x4.mul (local.get $uX) (local.get $uX)) (f32x4.mul (local.get $uY) (local.get $uY)))
                (f32x4.mul (local.get $uZ) (local.get $uZ)))))))
      (local.set $bX (f32x4.mul (local.get $bX) (local.get $p)))
      (local.set $bY (f32x4.mul (local.get $bY) (local.get $p)))
      (local.set $bZ (f32x4.mul (local.get $bZ) (local.get $p)))
      (local.set $vX
        (f32x4.add
          (local.get $uX)
          (f32x4.sub (f32x4.mul (local.get $uY) (local.get $bZ)) (f32x4.mul (local.get $uZ) (local.get $bY)))))
      (local.set $vY
        (f32x4.add
          (local.get $uY)
          (f32x4.sub (f32x4.mul (local.get $uZ) (local.get $bX)) (f32x4.mul (local.get $uX) (local.get $bZ)))))
      (local.set $vZ
        (f32x4.add
          (local.get $uZ)
          (f32x4.sub (f32x4.mul (local.get $uX) (local.get $bY)) (f32x4.mul (local.get $uY) (local.get $bX)))))
      (local.set $p
        (f32x4.div
          (f32x4.add (local.get $one) (local.get $one))
          (f32x4.add
            (local.get $one)
            (f32x4.add
              (f32x4.add (f32x4.mul (local.get $bX) (local.get $bX)) (f32x4.mul (local.get $bY) (local.get $bY)))
              (f32x4.mul (local.get $bZ) (local.get $bZ))))))
      (v128.store offset=4_000_000
        (local.get $at)
        (f32x4.add
          (f32x4.add (local.get $uX) (local.get $eX))
          (f32x4.mul
            (local.get $p)
            (f32x4.sub (f32x4.mul (local.get $vY) (local.get $bZ)) (f32x4.mul (local.get $vZ) (local.get $bY))))))
      (v128.store offset=5_000_000
        (local.get $at)
        (f32x4.add
          (f32x4.add (local.get $uY) (local.get $eY))
          (f32x4.mul
            (local.get $p)
            (f32x4.sub (f32x4.mul (local.get $vZ) (local.get $bX)) (f32x4.mul (local.get $vX) (local.get $bZ))))))
      (v128.store offset=6_000_000
        (local.get $at)
        (f32x4.add
          (f32x4.add (local.get $uZ) (local.get $eZ))
          (f32x4.mul
            (local.get $p)
            (f32x4.sub (f32x4.mul (local.get $vX) (local.get $bY)) (f32x4.mul (local.get $vY) (local.get $bX))))))
      (v128.store offset=10_000_000 (local.get $at) (local.get $one))
      (v128.store offset=13_000_000 (local.get $at) (local.get $zero))
      (br_if $fours (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  (func $kick (export "kick") (param $first i32) (param $end i32) (param $phase i32)
    (call $locate (local.get $first) (local.get $end))
    (call $findCells (local.get $first) (local.get $end))
    (call $takeField (local.get $first) (local.get $end) (local.get $phase))
    (call $accelerate (local.get $first) (local.get $end)))

  ;; Kicks the electrons that `stopped` lists from `list` up to `last`, in the spare places at the end of the columns.
  (func $kickStopped (export "kickStopped") (param $list i32) (param $last i32) (param $phase i32)
    (local $next i32) (local $slot i32) (local $at i32)
    (local.set $next (local.get $list))
    (local.set $slot (i32.const 400_000))
    (loop $gather
      (local.set $at (i32.shl (i32.load offset=23_000_000 (local.get $next)) (i32.const 2)))
      (f64.store offset=1_000_000
        (i32.shl (local.get $slot) (i32.const 1))
        (f64.load offset=1_000_000 (i32.shl (local.get $at) (i32.const 1))))
      (f64.store offset=2_000_000
        (i32.shl (local.get $slot) (i32.const 1))
        (f64.load offset=2_000_000 (i32.shl (local.get $at) (i32.const 1))))
      (f64.store offset=3_000_000
        (i32.shl (local.get $slot) (i32.const 1))
        (f64.load offset=3_000_000 (i32.shl (local.get $at) (i32.const 1))))
      (i32.store offset=4_000_000 (local.get $slot) (i32.load offset=4_000_000 (local.get $at)))
      (i32.store offset=5_000_000 (local.get $slot) (i32.load offset=5_000_000 (local.get $at)))
      (i32.store offset=6_000_000 (local.get $slot) (i32.load offset=6_000_000 (local.get $at)))
      (i32.store offset=7_000_000 (local.get $slot) (i32.load offset=7_000_000 (local.get $at)))
      (i32.store offset=8_000_000 (local.get $slot) (i32.load offset=8_000_000 (local.get $at)))
      (i32.store offset=9_000_000 (local.get $slot) (i32.load offset=9_000_000 (local.get $at)))
      (i32.store offset=10_000_000 (local.get $slot) (i32.load offset=10_000_000 (local.get $at)))
      (i32.store offset=11_000_000 (local.get $slot) (i32.load offset=11_000_000 (local.get $at)))
      (i32.store offset=13_000_000 (local.get $slot) (i32.load offset=13_000_000 (local.get $at)))
      (i32.store offset=14_000_000 (local.get $slot) (i32.load offset=14_000_000 (local.get $at)))
      (local.set $slot (i32.add (local.get $slot) (i32.const 4)))
      (br_if $gather (i32.lt_s (local.tee $next (i32.add (local.get $next) (i32.const 4))) (local.get $last))))
    (call $kick (i32.const 400_000) (local.get $slot) (local.get $phase))
    (local.set $slot (i32.const 400_000))
    (loop $scatter
      (local.set $at (i32.shl (i32.load offset=23_000_000 (local.get $list)) (i32.const 2)))
      (i32.store offset=4_000_000 (local.get $at) (i32.load offset=4_000_000 (local.get $slot)))
      (i32.store offset=5_000_000 (local.get $at) (i32.load offset=5_000_000 (local.get $slot)))
      (i32.store offset=6_000_000 (local.get $at) (i32.load offset=6_000_000 (local.get $slot)))
      (i32.store offset=10_000_000 (local.get $at) (i32.load offset=10_000_000 (local.get $slot)))
      (i32.store offset=11_000_000 (local.get $at) (i32.load offset=11_000_000 (local.get $slot)))
      (i32.store offset=13_000_000 (local.get $at) (i32.load offset=13_000_000 (local.get $slot)))
      (i32.store offset=14_000_000 (local.get $at) (i32.load offset=14_000_000 (local.get $slot)))
      (local.set $slot (i32.add (local.get $slot) (i32.const 4)))
      (br_if $scatter (i32.lt_s (local.tee $list (i32.add (local.get $list) (i32.const 4))) (local.get $last)))))

  ;; Notes each electron's step, and both its ends.
  (func $aim (param $end i32)
    (local $wide i32) (local $at i32) (local $vector i32) (local $one v128) (local $uX v128) (local $uY v128)
    (local $uZ v128) (local $flown v128) (local $x v128) (local $y v128) (local $z v128) (local $p v128)
    (local $q v128) (local $zero v128)
    (local.set $one (v128.const f32x4 1 1 1 1))
    (loop $fours
      (local.set $wide (i32.shl (local.get $at) (i32.const 1)))
      (local.set $vector (i32.shl (local.get $at) (i32.const 2)))
      (local.set $uX (v128.load offset=4_000_000 (local.get $at)))
      (local.set $uY (v128.load offset=5_000_000 (local.get $at)))
      (local.set $uZ (v128.load offset=6_000_000 (local.get $at)))
      (local.set $flown
        (f32x4.div
          (v128.load32_splat offset=52 (i32.const 0))
          (f32x4.sqrt
            (f32x4.add
              (local.get $one)
              (f32x4.add
                (f32x4.add (f32x4.mul (local.get $uX) (local.get $uX)) (f32x4.mul (local.get $uY) (local.get $uY)))
                (f32x4.mul (local.get $uZ) (local.get $uZ)))))))
      (local.set $x
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (f32x4.demote_f64x2_zero (v128.load offset=1_000_000 (local.get $wide)))
          (f32x4.demote_f64x2_zero (v128.load offset=1_000_016 (local.get $wide)))))
      (local.set $y
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (f32x4.demote_f64x2_zero (v128.load offset=2_000_000 (local.get $wide)))
          (f32x4.demote_f64x2_zero (v128.load offset=2_000_016 (local.get $wide)))))
      (local.set $z
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
          (f32x4.demote_f64x2_zero (v128.load offset=3_000_000 (local.get $wide)))
          (f32x4.demote_f64x2_zero (v128.load offset=3_000_016 (local.get $wide)))))
      (local.set $p (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $x) (local.get $y)))
      (local.set $q (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $z) (local.get $zero)))
      (v128.store offset=19_000_000
        (local.get $vector)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (v128.store offset=19_000_016
        (local.get $vector)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (local.set $p (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $x) (local.get $y)))
      (local.set $q (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $z) (local.get $zero)))
      (v128.store offset=19_000_032
        (local.get $vector)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (v128.store offset=19_000_048
        (local.get $vector)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (local.set $uX (f32x4.mul (local.get $uX) (local.get $flown)))
      (v128.store offset=15_000_000 (local.get $at) (local.get $uX))
      (local.set $x (f32x4.add (local.get $x) (local.get $uX)))
      (local.set $uY (f32x4.mul (local.get $uY) (local.get $flown)))
      (v128.store offset=16_000_000 (local.get $at) (local.get $uY))
      (local.set $y (f32x4.add (local.get $y) (local.get $uY)))
      (local.set $uZ (f32x4.mul (local.get $uZ) (local.get $flown)))
      (v128.store offset=17_000_000 (local.get $at) (local.get $uZ))
      (local.set $z (f32x4.add (local.get $z) (local.get $uZ)))
      (local.set $p (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $x) (local.get $y)))
      (local.set $q (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $z) (local.get $zero)))
      (v128.store offset=21_000_000
        (local.get $vector)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (v128.store offset=21_000_016
        (local.get $vector)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (local.set $p (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $x) (local.get $y)))
      (local.set $q (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $z) (local.get $zero)))
      (v128.store offset=21_000_032
        (local.get $vector)
        (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $p) (local.get $q)))
      (v128.store offset=21_000_048
        (local.get $vector)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $p) (local.get $q)))
      (br_if $fours (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  ;; Marks the steps that are free. It lists the indices of the other electrons in `stopped`, and returns their number.
  (func $testSteps (param $end i32) (result i32)
    (local $vector i32) (local $at i32) (local $leaf i32) (local $node i32) (local $isFree i32) (local $count i32)
    (local $to v128) (local $bits v128) (local $zero v128) (local $p v128) (local $q v128) (local $x v128)
    (local $y v128) (local $z v128) (local $start v128)
    (loop $electrons
      (local.set $vector (i32.shl (local.get $at) (i32.const 2)))
      (local.set $leaf (i32.load offset=12_000_000 (local.get $at)))
      (local.set $to (v128.load offset=21_000_000 (local.get $vector)))
      (if
        (i32.ne
          (i32x4.bitmask
            (f32x4.lt
              (f32x4.abs (f32x4.sub (local.get $to) (v128.load (local.get $leaf))))
              (v128.load offset=16 (local.get $leaf))))
          (i32.const 15))
        (then
          ;; At each level of the octree, the next bit of each coordinate picks the child.
          (local.set $bits
            (f32x4.pmin
              (f32x4.pmax
                (f32x4.mul
                  (f32x4.sub (local.get $to) (v128.load offset=64 (i32.const 0)))
                  (v128.load offset=80 (i32.const 0)))
                (local.get $zero))
              (v128.const f32x4 511 511 511 511)))
          (local.set $bits (i32x4.shl (i32x4.trunc_sat_f32x4_s (local.get $bits)) (i32.const 23)))
          (local.set $node (i32.load offset=39_000_000 (i32.const 0)))
          (if (i32.gt_s (local.get $node) (i32.const 0))
            (then
              (loop $levels
                (local.set $node
                  (i32.load offset=39_000_000
                    (i32.shl (i32.add (local.get $node) (i32x4.bitmask (local.get $bits))) (i32.const 2))))
                (local.set $bits (i32x4.shl (local.get $bits) (i32.const 1)))
                (br_if $levels (i32.gt_s (local.get $node) (i32.const 0))))))
          (local.set $leaf (i32.xor (local.get $node) (i32.const -1)))
          (if (i32.eqz (local.get $node))
            (then
              (local.set $leaf
                (call $leafAt
                  (f32x4.extract_lane 0 (local.get $to))
                  (f32x4.extract_lane 1 (local.get $to))
                  (f32x4.extract_lane 2 (local.get $to))))))
          (i32.store offset=12_000_000 (local.get $at) (local.get $leaf))
          (local.set $p
            (f32x4.lt
              (f32x4.abs (f32x4.sub (v128.load offset=19_000_000 (local.get $vector)) (v128.load (local.get $leaf))))
              (v128.load offset=16 (local.get $leaf))))
          (local.set $q
            (f32x4.lt
              (f32x4.abs (f32x4.sub (v128.load offset=21_000_000 (local.get $vector)) (v128.load (local.get $leaf))))
              (v128.load offset=16 (local.get $leaf))))
          ;; The first leaf lets no step pass.
          (if (i32.ne (i32x4.bitmask (v128.and (local.get $p) (local.get $q))) (i32.const 15))
            (then
              (local.set $leaf (i32.const 26_000_000))))))
      ;; The heights of both ends above the leaf's four slabs.
      (local.set $x (v128.load offset=32 (local.get $leaf)))
      (local.set $y (v128.load offset=48 (local.get $leaf)))
      (local.set $z (v128.load offset=64 (local.get $leaf)))
      (local.set $start (v128.load offset=19_000_000 (local.get $vector)))
      (local.set $to (v128.load offset=21_000_000 (local.get $vector)))
      (local.set $p
        (f32x4.add
          (f32x4.add
            (f32x4.mul
              (i8x16.shuffle 0 1 2 3 0 1 2 3 0 1 2 3 0 1 2 3 (local.get $start) (local.get $start))
              (local.get $x))
            (f32x4.mul
              (i8x16.shuffle 4 5 6 7 4 5 6 7 4 5 6 7 4 5 6 7 (local.get $start) (local.get $start))
              (local.get $y)))
          (f32x4.mul
            (i8x16.shuffle 8 9 10 11 8 9 10 11 8 9 10 11 8 9 10 11 (local.get $start) (local.get $start))
            (local.get $z))))
      (local.set $q
        (f32x4.add
          (f32x4.add
            (f32x4.mul (i8x16.shuffle 0 1 2 3 0 1 2 3 0 1 2 3 0 1 2 3 (local.get $to) (local.get $to)) (local.get $x))
            (f32x4.mul (i8x16.shuffle 4 5 6 7 4 5 6 7 4 5 6 7 4 5 6 7 (local.get $to) (local.get $to)) (local.get $y)))
          (f32x4.mul
            (i8x16.shuffle 8 9 10 11 8 9 10 11 8 9 10 11 8 9 10 11 (local.get $to) (local.get $to))
            (local.get $z))))
      (local.set $isFree
        (i32.eq
          (i32x4.bitmask
            (v128.or
              (f32x4.lt (f32x4.pmax (local.get $p) (local.get $q)) (v128.load offset=80 (local.get $leaf)))
              (f32x4.gt (f32x4.pmin (local.get $p) (local.get $q)) (v128.load offset=96 (local.get $leaf)))))
          (i32.const 15)))
      (i32.store offset=18_000_000 (local.get $at) (i32.sub (i32.const 0) (local.get $isFree)))
      (i32.store offset=23_000_000
        (i32.shl (local.get $count) (i32.const 2))
        (i32.shr_u (local.get $at) (i32.const 2)))
      (local.set $count (i32.add (local.get $count) (i32.xor (local.get $isFree) (i32.const 1))))
      (br_if $electrons (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (local.get $count))

  ;; Takes the free steps. Positions are doubles, because a slow electron moves less than a float can show.
  (func $advance (param $end i32)
    (local $wide i32) (local $at i32) (local $p v128)
    (loop $fours
      (local.set $wide (i32.shl (local.get $at) (i32.const 1)))
      (local.set $p
        (v128.and (v128.load offset=15_000_000 (local.get $at)) (v128.load offset=18_000_000 (local.get $at))))
      (v128.store offset=1_000_000
        (local.get $wide)
        (f64x2.add (v128.load offset=1_000_000 (local.get $wide)) (f64x2.promote_low_f32x4 (local.get $p))))
      (v128.store offset=1_000_016
        (local.get $wide)
        (f64x2.add
          (v128.load offset=1_000_016 (local.get $wide))
          (f64x2.promote_low_f32x4
            (i8x16.shuffle 8 9 10 11 12 13 14 15 8 9 10 11 12 13 14 15 (local.get $p) (local.get $p)))))
      (local.set $p
        (v128.and (v128.load offset=16_000_000 (local.get $at)) (v128.load offset=18_000_000 (local.get $at))))
      (v128.store offset=2_000_000
        (local.get $wide)
        (f64x2.add (v128.load offset=2_000_000 (local.get $wide)) (f64x2.promote_low_f32x4 (local.get $p))))
      (v128.store offset=2_000_016
        (local.get $wide)
        (f64x2.add
          (v128.load offset=2_000_016 (local.get $wide))
          (f64x2.promote_low_f32x4
            (i8x16.shuffle 8 9 10 11 12 13 14 15 8 9 10 11 12 13 14 15 (local.get $p) (local.get $p)))))
      (local.set $p
        (v128.and (v128.load offset=17_000_000 (local.get $at)) (v128.load offset=18_000_000 (local.get $at))))
      (v128.store offset=3_000_000
        (local.get $wide)
        (f64x2.add (v128.load offset=3_000_000 (local.get $wide)) (f64x2.promote_low_f32x4 (local.get $p))))
      (v128.store offset=3_000_016
        (local.get $wide)
        (f64x2.add
          (v128.load offset=3_000_016 (local.get $wide))
          (f64x2.promote_low_f32x4
            (i8x16.shuffle 8 9 10 11 12 13 14 15 8 9 10 11 12 13 14 15 (local.get $p) (local.get $p)))))
      (br_if $fours (i32.lt_s (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  (func $drift (export "drift") (param $end i32) (result i32)
    (local $count i32)
    (call $aim (local.get $end))
    (local.set $count (call $testSteps (local.get $end)))
    (call $advance (local.get $end))
    (local.get $count)))
