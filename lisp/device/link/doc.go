// Package link speaks the packet protocol of VESC devices, on any [io.ReadWriter].
//
// A [Client] uploads scripts to a device and evaluates expressions there. A [Server] has simulated
// devices answer as hardware does. No real hardware has been tried. docs/link.md is the guide.
package link
