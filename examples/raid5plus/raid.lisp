; A RAID controller that survives the loss of any two disks.
;
; A stripe is one block of each disk, at the same place: the data, and two blocks of parity that
; move on by a disk with each stripe. Over the field GF(256), with data D0, D1, D2...
;
;   P = D0 + D1 + D2...        Q = D0 + 2 D1 + 4 D2...
;
; Disks work in parallel and a seek is dear, so each operation moves whole stripes on every disk.
; A read then takes one operation and a write at most two, whatever fails meanwhile.
;
; The host supplies these. A "place" is an offset in the byte array memory.
;
;   (physical-read starts counts memory places)   each list has an item for each disk,
;   (physical-write starts counts memory places)  and so has the result: t where a disk failed
;   (gf-mul-add memory to from count factor)      adds factor times the bytes at from to those at to

;;; Arithmetic in GF(256). To add is to xor.

(def powers (bufcreate 255))
(def logs (bufcreate 256))

(let ((x 1))
    (looprange n 0 255 {
            (bufset-u8 powers n x)
            (bufset-u8 logs x n)
            (setq x (if (< x 128) (shl x 1) (bitwise-xor (shl x 1) 0x11D)))
}))

(defun gf-power (n) (bufget-u8 powers (mod n 255)))
(defun gf-inverse (x) (gf-power (- 255 (bufget-u8 logs x))))
(defun gf-mul (x y)
    (if (or (= x 0) (= y 0))
        0
        (gf-power (+ (bufget-u8 logs x) (bufget-u8 logs y)))))

;;; Layout. Byte addresses are i64, since an i ends at 128 MiB.

(def block 2048)

(defun min (a b) (if (< a b) a b))
(defun max (a b) (if (> a b) a b))

; Where a stripe starts on each disk, and in the array's data. The last stripe may be short.
(defun disk-address (stripe) (min (* (to-i64 stripe) block) disk-size))
(defun data-address (stripe) (* (disk-address stripe) data-disks))
(defun disk-bytes (from to) (to-i (- (disk-address to) (disk-address from))))
(defun stripe-at (address) (to-i (/ address (* block data-disks))))

(defun end-address (start count)
    (if (or (< start 0) (> start (- (* disk-size data-disks) count)))
        (exit-error 'out-of-range)
        (+ (to-i64 start) count)))

; The roles in a stripe are P, Q, and then the data.
(def role-p 0)
(def role-q 1)
(def role-data 2)
(defun disk-of (stripe role) (mod (+ stripe role) disks))
(defun role-of (stripe disk) (mod (+ (- disk (mod stripe disks)) disks) disks))

; Memory holds a band of stripes from band-start, one disk after another.
(defun place (stripe disk) (* block (+ (* disk band-stripes) (- stripe band-start))))

; Calls (work from to) for each band of the stripes from up to end.
(defun each-band (from end work)
    (loopfor stripe from (< stripe end) (+ stripe band-stripes) {
            (setq band-start stripe)
            (work stripe (min end (+ stripe band-stripes)))
}))

; Calls work for each band that holds any of the bytes from start up to end.
(defun each-band-of-bytes (start end work)
    (if (< start end) (each-band (stripe-at start) (+ (stripe-at (- end 1)) 1) work)))

; Calls (copy place offset count) for each piece of a stripe's data that lies from start up to end.
; The offset counts from start.
(defun each-piece (stripe start end copy) {
        (var size (disk-bytes stripe (+ stripe 1)))
        (looprange i 0 data-disks {
                (var address (+ (data-address stripe) (* i size)))
                (var from (max start address))
                (var to (min end (+ address size)))
                (if (< from to)
                    (copy (+ (place stripe (disk-of stripe (+ role-data i))) (- from address)) (- from start) (- to from)))
        })
})

;;; Parity

; The blocks of a stripe sum to zero under each of these weights.
(defun p-weight (role) (if (= role role-q) 0 1))
(defun q-weight (role) (if (< role role-data) role (gf-power (- role role-data))))

; A mix of the two sums, in which the role without has no weight.
(defun weight (role without)
    (bitwise-xor (gf-mul (p-weight role) (q-weight without))
        (gf-mul (q-weight role) (p-weight without))))

; Computes the block of the role wanted from all the others but that of the role without.
; This makes parity, and it recovers what was lost.
(defun solve (stripe wanted without) {
        (var size (disk-bytes stripe (+ stripe 1)))
        (var to (place stripe (disk-of stripe wanted)))
        (var scale (gf-inverse (weight wanted without)))
        (bufclear memory 0 to size)
        (looprange role 0 disks
            (if (and (!= role wanted) (!= role without))
                (gf-mul-add memory to (place stripe (disk-of stripe role)) size (gf-mul scale (weight role without)))))
})

; For one block, leaving out Q makes every factor 1.
(defun solve-one (stripe wanted) (solve stripe wanted (if (= wanted role-q) role-p role-q)))

(defun solve-roles (stripe roles)
    (match roles
        (((? a)) (solve-one stripe a))
        (((? a) (? b)) { (solve stripe a b) (solve-one stripe b) })))

;;; Disks. The list lost holds those whose content cannot be trusted.

(defun working () (filter (fn (disk) (not (member disk lost))) (range disks)))

(defun lose (disk) (setq lost (set-insert lost disk)))

(defun check-redundancy () (if (> (length lost) 2) (exit-error 'too-many-failures)))

; Moves the stripes from up to to between memory and some disks. Returns t if none of them failed.
(defun transfer (operation chosen from to) {
        (var all (range disks))
        (var failed (operation (map (fn (disk) (disk-address from)) all)
                (map (fn (disk) (if (member disk chosen) (disk-bytes from to) 0)) all)
                memory
                (map (fn (disk) (place from disk)) all)))
        (loopforeach disk chosen (if (ix failed disk) (lose disk)))
        (check-redundancy)
        (not (member t failed))
})

; Fills memory with stripes, and recovers the blocks of lost disks.
(defun read-stripes (from to) {
        (transfer physical-read (working) from to)
        (if lost
            (looprange stripe from to
                (solve-roles stripe (map (fn (disk) (role-of stripe disk)) lost))))
})

; The stripes that pass in the time of a seek: 5 ms at 30 MB/s.
(def seek-stripes (/ 150000 block))

; Reads the stripes at the ends of a band that a write from start up to end covers only in part.
(defun read-edges (from to start end) {
        (var head (> start (data-address from)))
        (var tail (< end (data-address to)))
        (if (and head tail (<= (- to from 2) seek-stripes))
            (read-stripes from to)
            { (if head (read-stripes from (+ from 1)))
                (if tail (read-stripes (- to 1) to)) })
})

;;; What the host calls

; The disks need no formatting, since a write makes the parity of its stripes afresh.
; The rate of failures changes nothing, since a failure never costs a second try.
(defun init-raid (num-disks size failure-rate) {
        (if (or (< num-disks 1) (> num-disks 255) (< size 1)) (exit-error 'bad-geometry))
        (def data-disks num-disks)
        (def disks (+ num-disks 2))
        (def disk-size (to-i64 size))
        (def stripes (to-i (/ (+ disk-size block -1) block)))
        ; Memory may not stand in for the disks: a band is an eighth of them, and at most 256 stripes.
        (def band-stripes (max 1 (min 256 (/ stripes 8))))
        (def band-start 0)
        (def memory (bufcreate (* disks band-stripes block)))
        (def lost nil)
})

(defun raid-write (start count buffer) {
        (var end (end-address start count))
        (check-redundancy)
        (each-band-of-bytes start end (fn (from to) {
                    (read-edges from to start end)
                    (looprange stripe from to {
                            (each-piece stripe start end (fn (at offset n) (bufcpy memory at buffer offset n)))
                            (solve-roles stripe (list role-q role-p))
                    })
                    (transfer physical-write (working) from to)
        }))
})

(defun raid-read (start count buffer) {
        (var end (end-address start count))
        (check-redundancy)
        (each-band-of-bytes start end (fn (from to) {
                    (read-stripes from to)
                    (looprange stripe from to
                        (each-piece stripe start end (fn (at offset n) (bufcpy buffer offset memory at n))))
        }))
})

; A repaired disk is trusted once all of it is rebuilt. If it fails meanwhile, it stays lost.
(defunret repair-disk (disk) {
        (if (or (< disk 0) (>= disk disks)) (exit-error 'no-such-disk))
        (lose disk)
        (check-redundancy)
        (each-band 0 stripes (fn (from to) {
                    (read-stripes from to)
                    (if (not (transfer physical-write (list disk) from to)) (return nil))
        }))
        (setq lost (filter (fn (other) (!= other disk)) lost))
})

(defun term-raid () (free memory))
