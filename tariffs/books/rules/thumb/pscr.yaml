values:
  # The sheets give no allowance before 2016, so the earliest that they do give stands for those years.
  pscr.base:
    - {value: 0.06725, source: "Thumb, Sheet D-20.01"}
    - {start: 2016-12-01, value: 0.06275, source: "Thumb, Sheet D-20.01"}
  pscr.kwh_basis: {value: bought, source: "Thumb, Sheet D-20.00"}
  pscr.step_mills: {value: 0.01, source: "Thumb, Sheet D-20.00"}
  pscr.loss_multiplier: {value: 1.1101, source: "Thumb, Sheet D-20.00"}
  pscr.rounding_mills: {value: 0.01, source: "Thumb, Sheet D-20.00"}
  pscr.statement_required: {value: true, source: "Thumb, Sheet D-20.01"}
  pscr.statement_days: {value: 45, source: "Thumb, Sheet D-20.01"}
  pscr.reconcile_months: {value: 4, source: "Thumb, Sheet D-20.01"}
  pscr.settled_by: {value: bills, source: "Thumb, Sheet D-20.01"}
