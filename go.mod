module github.com/lbm-go/lbm

go 1.24

require (
	github.com/chzyer/readline v1.5.1
	github.com/clipperhouse/displaywidth v0.11.0
	github.com/creack/pty v1.1.24
	github.com/google/go-cmp v0.7.0
	golang.org/x/image v0.30.0
)

require (
	github.com/clipperhouse/uax29/v2 v2.7.0 // indirect
	golang.org/x/sys v0.26.0 // indirect
	golang.org/x/text v0.28.0 // indirect
)
