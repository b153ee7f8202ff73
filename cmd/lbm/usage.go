package main

const usage = `usage: lbm [flags] [-s FILE]... [-e EXPR]... [-i] [FILE [ARG...]]
       lbm -test [flags] [FILE or DIR]...

Runs each -s, then each -e, then FILE, which may be plain or compressed.
FILE - is standard input, and so is a pipe with no FILE, -e or -i.
The ARGs are the list args. On a terminal with nothing to run, it starts the REPL.

  -s FILE              load FILE first
  -e EXPR              evaluate EXPR and print its value
  -i                   start the REPL afterwards; there, :help lists the commands
  -wide                make plain integers and floats 64 bits wide
  -codec NAME          the format of FILE; only classic66 and classic64 need it
  -packages DIR        a checkout of VESC's package store, for pkg@ and pkg:: imports
  -screen FILE         save the last frame drawn as .png, or the whole run as .gif
  -map FILE            show original names in errors, from the file of lbmc -minify -map
  -h, -version         print this help, or the version

Devices:
  -device D            run as vesc, vesc-express, or the device that the profile D describes
  -for TIME            end the run after this much virtual time, such as 10s
  -trace               print each call of a device function; -trace=REGEXP picks by name
  -boots N             run N times, with a power cycle between
  -quiet-traps         do not report the errors that a trap takes
  -peaks               report the most memory, flash and stack that the script used

Rigs:
  -rig FILE            run the devices that FILE lists, on one CAN bus
  -vehicle V           have the device drive a scooter, bicycle, skateboard, or the file V
  -replay FILE         read sensors from a CSV file, or from a log of VESC Tool
  -watch NAME,...      sample globals and sensors; in a rig, write NODE:NAME
  -csv FILE            save the samples as a table
  -plot FILE           draw them as .png or .svg
  -every TIME          the time between samples (default 100ms)
  -view                run in real time, and serve a page with screens, inputs and a chart

Links:
  -listen ADDRESS      run in real time, as a device for VESC Tool; a bare port is on loopback
  -connect ADDRESS     use the real device at a serial port or host:port; alone, as a REPL
  -can ID              use the one with this id on its CAN bus
  -upload FILE         check, store, verify and start a script, an upload or a package's script
  -minify              shorten its names first; -minify=all shortens globals too
  -force               send it though it has warnings
  -follow              stay, and show what it prints
  -on-save             stay, and upload again whenever a file is saved
  -stream FILE         evaluate a script without storing it
  -read FILE           save the stored script as an upload
  -stop                pause the stored script
  -start               start it afresh
  -erase               remove it
  -list-can            list the other devices on the CAN bus

Tools:
  -debug               start the REPL with a debugger, stopped before the first form of FILE
  -cpuprofile FILE     write where the scripts spent their time, for go tool pprof
  -lsp                 be an editor's language server, on standard input and output
  -dap                 be an editor's debugger, likewise

Tests:
  -test                run each FILE, and every *_test.lisp in and below each DIR (default .)
  -cover               list the lines that never ran
  -update              rewrite the pictures that expect-screen compares with
  -run REGEXP          run only the tests whose names match
  -v                   list each test, with its output

Limits:
  -timeout TIME        real time for the run or each input of the REPL (default none),
                       or for each test (default 10s)
  -max-memory SIZE     live data, such as 64MiB (default 512MiB)
  -max-depth N         nested calls in one process (default 250000)
  -max-processes N     spawned processes alive at once (default 1000000)
  -max-nesting N       open brackets in source (default 10000, at most 100000)
  -max-token-size SIZE a string, symbol or number in source (default 1MiB)
  -max-file-size SIZE  a blob, an import, or decompressed text (default 256MiB)

The exit code is 0, 1 for a fault in a script, data or a file or a failed test,
2 for wrong usage, or N after (exit N).
`
