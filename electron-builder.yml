appId: org.sps.workstation
productName: SPS
icon: resources/icon.png
directories:
  output: dist
files:
  - out/**
  - resources/**
  - README.md
  - docs/**
  # A set of its own, because the main one leaves out every .o and .a file.
  - from: out/lib
    to: out/lib
    filter: '**/*'
# Worker threads, the shell's commands and GCC read these files by their real paths.
asar: false
# node-pty and serialport use Node-API, so one build of each serves Node and Electron.
npmRebuild: false
# A deb must name a home page.
extraMetadata:
  homepage: file:///opt/SPS/resources/app/README.md
# The commands in a satellite's shell run the app's binary as Node.
electronFuses:
  runAsNode: true
linux:
  target: [AppImage, deb]
  category: Development
  executableName: sps-workstation
  maintainer: SPS contributors
mac:
  target: dmg
  # Apple's processors run no unsigned app. An ad hoc signature cannot go with the hardened runtime.
  identity: '-'
  hardenedRuntime: false
  category: public.app-category.developer-tools
win:
  target: nsis
nsis:
  oneClick: false
