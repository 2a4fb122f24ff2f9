version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    depguard:
      rules:
        only-the-teaching-layer-draws:
          files: ["**/pkg/**", "!**/pkg/show/**", "!**/pkg/exercise/**", "!**/pkg/internal/display/**"]
          deny:
            - pkg: gonum.org/v1/plot
            - pkg: github.com/janpfeifer/gonb
            - pkg: github.com/iqbook/iqbook/pkg/show
            - pkg: github.com/iqbook/iqbook/pkg/exercise
        the-library-knows-no-lesson:
          files: ["**/pkg/**"]
          deny:
            - pkg: github.com/iqbook/iqbook/lessons
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
  build-tags: [kernel, full]
