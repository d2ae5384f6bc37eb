values:
  pscr.base:
    - {value: 0.05498, source: "Alger Delta, Sheets D-1.01 and D-1.02"}
    - {start: 2009-02-01, value: 0.08725, source: "Alger Delta, Sheet D-1.01"}
  pscr.kwh_basis: {value: bought, source: "Alger Delta, Sheet D-1.00"}
  pscr.step_mills: {value: 0.01, source: "Alger Delta, Sheet D-1.00"}
  pscr.loss_multiplier: {value: 1.1, source: "Alger Delta, Sheet D-1.00"}
  pscr.rounding_mills: {value: 0.01, source: "Alger Delta, Sheet D-1.00"}
  pscr.statement_required: {value: true, source: "Alger Delta, Sheet D-1.00"}
  pscr.statement_days: {value: 45, source: "Alger Delta, Sheet D-1.00"}
  pscr.reconcile_months: {value: 4, source: "Alger Delta, Sheet D-1.00"}
  pscr.settled_by: {value: bills, source: "Alger Delta, Sheet D-1.01"}
