package main

const usage = `usage: lbmc [flags] FILE...            compile each FILE.lisp to FILE.lbmz
       lbmc -codec vesc FILE...        ... to an upload for stock VESC firmware
       lbmc -codec vescpkg FILE...     ... to a package; FILE may be a pkgdesc.qml
       lbmc -check [flags] FILE...     only check; a warning fails
       lbmc -fmt [-w | -check] FILE... print formatted; -w rewrites, -check shows a diff
       lbmc -d [flags] [FILE...]       decode to standard output
       lbmc -l FILE...                 list what a blob, upload or package holds
       lbmc -compare FILE...           print each codec's size and speed
       lbmc -emit-decoder DIR          write the C decoder and its glue for LispBM

FILE - is standard input, and so is no FILE with -d, -fmt or -codec.
Flags may follow files.

  -o OUT         write to OUT; - is standard output
  -i IN          read IN, and write to standard output unless there is -o
  -v             print sizes, what -prune removed, and why names had to stay
  -codec NAME    for Lisp source: lbmz (default), vesc, vescpkg, classic66, classic64
                 for any file: lzw, lz78, wordhuff, metaword, gzip, plain
  -max-size N    fail if the blob, or what -d decodes, is over N bytes (4096, 128K)

For Lisp source:
  -device D      check against a device, and keep an upload within its limit:
                 such as vesc, vesc-express, or the file of a profile
  -wide          the script is for 64-bit numbers, as with lbm -wide
  -packages DIR  a checkout of github.com/vedderb/vesc_pkg, for pkg@ and pkg:: imports
  -g             keep line numbers, so that errors point at the source
  -bundle=false  do not look for imported files
  -minify        shorten local names; with -codec plain, write the text FILE.min.lisp
  -minify=all    also shorten the script's own globals
  -prune         remove the definitions that nothing uses
  -keep NAME     do not rename or remove NAME; may be repeated
  -map FILE      write the new and old names to FILE, for lbm -map

For lbmz:
  -window N      bytes of history that a decoder must keep, 0 to 32768 (default 2048)
  -table NAME    1 (default), or small for a smaller decoder; also for -emit-decoder

For vescpkg, in place of what a pkgdesc.qml says:
  -pkg-name NAME         the name that VESC Tool shows (default FILE)
  -pkg-description FILE  the description, in Markdown
  -pkg-qml FILE          the page that VESC Tool shows for the device
  -pkg-fullscreen        let that page fill the screen

For a firmware build:
  -format NAME   bin (default), c, go, or hex for Intel HEX
  -name NAME     the C or Go variable (default FILE_lbmz)
  -package NAME  the Go package (default main)
  -address N     where Intel HEX puts the blob, such as 0x08060000 (default 0)

  -h, -version   print this help, or the version

The exit code is 0, 1 for a fault in a script, data or a file, and 2 for wrong usage.
`
