; The SD card, which starts empty and is kept in memory.

; A node is a file or a folder. A file's data has room beyond its size. A folder's entries are filed by name in capitals.
(defstruct node (name data size entries))
(defstruct handle (node position mode))

(def card (make-node ""))
(def card-megabytes 64)
(on-boot (def open-files nil) (def last-handle 0))

(defun folder? (node) (and node (not (node-data node))))
(defun file? (node) (and node (node-data node)))
(defun path-parts (path) { (bytes path) (filter (fn (part) (not (member part '("" ".")))) (str-split path "/")) })
(defun child (folder name) (and (folder? folder) (assoc (node-entries folder) (str-to-upper name))))
(defun find-node (path) (foldl child card (path-parts path)))
(defun parent-of (path) (let ((parts (path-parts path))) (and parts (foldl child card (take parts (- (length parts) 1))))))
(defun base-name (path) (ix (path-parts path) -1))

; Files a node at a path, and returns it, or nil if the place is taken or has no folder.
(defun link (path node)
    (and (folder? (parent-of path)) (not (find-node path)) {
            (node-name node (base-name path))
            (node-entries (parent-of path) (acons (str-to-upper (base-name path)) node (node-entries (parent-of path))))
            node
}))
(defun unlink (path) (node-entries (parent-of path) (without (node-entries (parent-of path)) (str-to-upper (base-name path)))))

(defun used-bytes (node) (foldl (fn (sum pair) (+ sum (used-bytes (cdr pair)))) (or (node-size node) 0) (node-entries node)))
(defun free-bytes () (- (* card-megabytes 1048576) (used-bytes card)))

(defun open-file (file) { (numbers file) (require (assoc open-files (to-u32 file)) "that is no open file") })
(defun allows? (handle letters) (>= (str-find (handle-mode handle) letters) 0))
(defun contents (node) (slice (node-data node) 0 (node-size node)))

(defun write-at (node position data) {
        (var end (+ position (buflen data)))
        (if (> end (buflen (node-data node))) {
                (var spare (- (free-bytes) (- end (node-size node))))
                (require (>= spare 0) "the card is full")
                (resize (node-data node) (+ end (clamp (/ end 2) 0 spare)))
        })
        (bufcpy (node-data node) position data 0 (buflen data))
        (node-size node (clamp end (node-size node) end))
        end
})

(defun write-file (file data) {
        (var handle (open-file file))
        (var node (handle-node handle))
        (bytes data)
        (require (allows? handle '("w" "a" "+")) "the file is not open for writing")
        (handle-position handle (write-at node (if (allows? handle "a") (node-size node) (handle-position handle)) data))
        t
})

; Returns up to count bytes, ending early after the byte stop, or nil at the end of the file.
(defun read-file (file count stop) {
        (var handle (open-file file))
        (var (node start) (list (handle-node handle) (handle-position handle)))
        (var n (clamp (- (node-size node) start) 0 (to-i count)))
        (and (> n 0) (allows? handle '("r" "+")) {
                (var data (slice (node-data node) start n))
                (resize data (complete-read data n stop))
                (handle-position handle (+ start (buflen data)))
                data
        })
})

(input (file path data) "Puts a file on the card, and makes its folders."
    (looprange n 1 (length (path-parts path)) (link (str-join (take (path-parts path) n) "/") (make-node "")))
    (if (file? (find-node path)) (unlink path))
    (write-at (require (link path (make-node "" (bufcreate 0) 0)) "no file can have that path") 0 (to-bytes data)))

(function (f-connect out-pin in-pin clock-pin select-pin (kilohertz)) "Connects a card on other pins." (numbers))
(function (f-connect-nand out-pin in-pin clock-pin select-pin (kilohertz)) "Connects a NAND flash chip in place of a card." (numbers))
(function (f-connect-storage) "Connects the internal flash in place of a card, on boards that have room.")
(function (f-disconnect) "Disconnects the card.")
(function (f-fatinfo) "Returns the free and the whole size of the card, in MiB." (list (/ (free-bytes) 1048576) card-megabytes))
(function (f-storage-info) "Returns the free and the whole size of the internal flash, in bytes."
    (list (free-bytes) (* card-megabytes 1048576)))

(function (f-open path mode) "Opens a file in the mode r, w, a, r+, w+ or a+, and returns its number, or nil. At most 5 are open."
    (bytes mode)
    (require (< (length open-files) 5) "5 files are open already")
    (var kind (str-part (str-merge mode " ") 0 1))
    (var node (or (find-node path) (and (member kind '("w" "a")) (link path (make-node "" (bufcreate 0) 0)))))
    (and (file? node) (member kind '("r" "w" "a")) {
            (if (eq kind "w") { (node-data node (bufcreate 0)) (node-size node 0) })
            (setq last-handle (+ last-handle 1u32))
            (store open-files last-handle (make-handle node (if (eq kind "a") (node-size node) 0) (str-merge mode)))
            last-handle
}))
(function (f-close file) "Closes a file." (open-file file) (forget open-files (to-u32 file)))
(function (f-sync file) "Writes out what is pending for a file." (open-file file) t)
(function (f-write file data) "Writes a byte array, with the zero byte of a string." (write-file file data))
(function (f-read file count) "Reads up to count bytes, or returns nil at the end." (numbers) (read-file file count nil))
(function (f-readline file size) "Reads a line, with its newline, as a string of up to size bytes, or returns nil at the end."
    (numbers)
    (var line (read-file file (- size 1) 10))
    (and line (resize line (+ (buflen line) 1))))
(function (f-tell file) "Returns the position in a file." (to-i32 (handle-position (open-file file))))
(function (f-seek file position) "Goes to a position in a file. A negative one counts from the end."
    (numbers)
    (var handle (open-file file))
    (var target (+ (to-i64 position) (if (< position 0) (node-size (handle-node handle)) 0)))
    (and (>= target 0) (<= target (* card-megabytes 1048576)) (handle-position handle (to-i target)) t))
(function (f-size file) "Returns the size of an open file or of the one at a path, or -1."
    (var node (if (number? file) (handle-node (open-file file)) (find-node file)))
    (to-i32 (if (file? node) (node-size node) -1)))

(function (f-mkdir path) "Makes a folder." (and (link path (make-node "")) t))
(function (f-rm path) "Removes a file, or a folder with all that it holds." (and (find-node path) (parent-of path) (unlink path) t))
(function (f-rename old new) "Moves a file or a folder."
    (var (from to) (map (fn (path) (map str-to-upper (path-parts path))) (list old new)))
    (and (find-node old) (not-eq from (take to (length from))) (link new (find-node old)) (unlink old) t))

(function (f-ls path (count) (skip) (with-size))
    "Lists a folder as (name is-folder) entries: at most count, after skipping some. With 'size last, each has its size too."
    (var options (list count skip with-size))
    (var (most skipped) (append (filter number? options) '(nil nil)))
    (var folder (find-node path))
    (var nodes (drop (reverse (map cdr (and folder (node-entries folder)))) (or skipped 0)))
    (map (fn (node) (append (list (node-name node) (folder? node))
                (and (member 'size options) (list (or (node-size node) (length (node-entries node)))))))
        (reverse (if most (take nodes most) nodes))))

(defun archive (source) (if (number? source) (contents (handle-node (open-file source))) source))

(function (zip-ls source) "Lists a zip archive, which is a byte array or an open file, as (name size) entries."
    (reverse (zip-entries (archive source))))
(function (unzip source which (file)) "Returns the file of an archive that has a name or a number, or writes it to an open file."
    (var data (zip-extract (archive source) which))
    (if file (write-file file data) data))
