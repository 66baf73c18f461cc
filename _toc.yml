format: jb-book
root: chapters/index
parts:
  - caption: Foundations
    numbered: true
    chapters:
      - file: chapters/primer
  - caption: The papers
    numbered: true
    chapters:
      - file: chapters/leslie-fisheries
      - file: chapters/yellowtail
      - file: chapters/gross-reproductive-rate
      - file: chapters/stability-and-mnpl
      - file: chapters/trade-offs
  - caption: Since the papers
    numbered: true
    chapters:
      - file: chapters/yield
      - file: chapters/age-and-density
      - file: chapters/random-years
      - file: chapters/surveys
      - file: chapters/removal-limits
  - caption: In practice
    numbered: true
    chapters:
      - file: chapters/one-stock
      - file: chapters/your-data
  - caption: Reference
    chapters:
      - file: chapters/running
      - file: chapters/ledger
      - file: chapters/derivations
      - file: chapters/notation
      - file: chapters/glossary
      - file: chapters/lecturers
      - file: chapters/api
        sections:
          - file: chapters/api-life-table
          - file: chapters/api-matrix
          - file: chapters/api-fishery
          - file: chapters/api-cohort
          - file: chapters/api-condition
          - file: chapters/api-reproductive-potential
          - file: chapters/api-gross-rate
          - file: chapters/api-logistic
          - file: chapters/api-trade-off
          - file: chapters/api-age-density
          - file: chapters/api-random-years
          - file: chapters/api-surveys
          - file: chapters/api-removals
          - file: chapters/api-assessment
          - file: chapters/api-read
          - file: chapters/api-whale-fits
          - file: chapters/api-checks
          - file: chapters/api-display
          - file: chapters/api-answers
      - file: chapters/references
