# The Debian package. deb.go sets the variables.
name: awndb
arch: ${ARCH}
version: ${VERSION}
version_schema: none
maintainer: ${MAINTAINER}
section: devel
priority: optional
description: |
  step-debugger for the timed process algebra T-AWN
  awndb runs the text of a model of a wireless protocol line by line, in a
  terminal. The user picks each nondeterministic branch, watches the nodes'
  tables change, rewinds, and searches for runs with a given property.
  Models of the routing protocols OLSRv2 and AODV are built in.

contents:
  - src: ${BINARY}
    dst: /usr/bin/awndb
    expand: true
    file_info: { mode: 0755 }
  - src: ${FILES}/man/awndb.1.gz
    dst: /usr/share/man/man1/
    expand: true
    file_info: &text { mode: 0644 }

  - { src: "${FILES}/completions/bash/*", dst: /usr/share/bash-completion/completions/, expand: true, file_info: *text }
  - { src: "${FILES}/completions/zsh/*", dst: /usr/share/zsh/vendor-completions/, expand: true, file_info: *text }
  - { src: "${FILES}/completions/fish/*", dst: /usr/share/fish/vendor_completions.d/, expand: true, file_info: *text }

  # Debian's Vim loads a package in this folder for every user.
  - { src: "${FILES}/docs/editors/vim", dst: /usr/share/vim/vimfiles/pack/awndb/start/awn, expand: true, file_info: *text }

  - { src: docs/internal/pack/lintian-overrides, dst: /usr/share/lintian/overrides/awndb, file_info: *text }
  - { src: "${FILES}/changelog.gz", dst: /usr/share/doc/awndb/, expand: true, file_info: *text }
  - { src: "${FILES}/README.md", dst: /usr/share/doc/awndb/, expand: true, file_info: *text }
  - { src: "${FILES}/docs", dst: /usr/share/doc/awndb/docs, expand: true, file_info: *text }
