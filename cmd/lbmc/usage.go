package main

const usage = `usage: lbmc [flags] FILE...            compile each FILE.lisp to FILE.lbmz
       lbmc -d [flags] [FILE...]       decode to standard output
       lbmc -l FILE...                 list a blob's script and imports
       lbmc -check FILE...             only check; a warning fails
       lbmc -compare FILE...           print each codec's size and speed
       lbmc -emit-decoder DIR          write the C decoder, lbmz.h and lbmz.c

FILE - is standard input, and so is no FILE with -d or -codec. Flags may follow files.

  -o OUT         write to OUT; - is standard output
  -i IN          read IN, and write to standard output unless there is -o
  -v             print sizes
  -codec NAME    for Lisp source: lbmz (default), classic66, classic64
                 for any file: lzw, lz78, wordhuff, metaword, gzip, plain
  -max-size N    fail if the blob, or what -d decodes, is over N bytes (4096, 128K)

For lbmz:
  -window N      bytes of history that a decoder must keep, 0 to 32768 (default 2048)
  -g             keep line numbers, so that errors point at the source
  -bundle=false  do not put imported files in the blob

For a firmware build:
  -format NAME   bin (default), c, go, or hex for Intel HEX
  -name NAME     the C or Go variable (default FILE_lbmz)
  -package NAME  the Go package (default main)
  -address N     where Intel HEX puts the blob, such as 0x08060000 (default 0)

  -h, -version   print this help, or the version

The exit code is 0, 1 for a fault in a script, data or a file, and 2 for wrong usage.
`
