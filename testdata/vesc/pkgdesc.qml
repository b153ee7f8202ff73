import QtQuick 2.15

Item {
    property string pkgName: "Speed"
    property string pkgDescriptionMd: "description.md"
    property string pkgLisp: "main.lisp"
    property string pkgQml: "page.qml"
    property bool pkgQmlIsFullscreen: true
    property string pkgOutput: "speed.vescpkg"

    function isCompatible(device) { return true }
}
