# The sheet has no loss multiplier, steps or filing. Dividing by the kWh sold is what recovers the losses.
values:
  pscr.base: {value: 0.07748, source: "Cherryland, Sheet D-1.00"}
  pscr.kwh_basis: {value: sold, source: "Cherryland, Sheet D-1.00"}
  pscr.step_mills: {value: 0, source: "Cherryland, Sheet D-1.00"}
  pscr.loss_multiplier: {value: 1, source: "Cherryland, Sheet D-1.00"}
  pscr.rounding_mills: {value: 0.01, source: "Cherryland, Sheet D-1.00"}
  pscr.statement_required: {value: false, source: "Cherryland, Sheet D-1.00"}
  pscr.settled_by: {value: factor, source: "Cherryland, Sheet D-1.00"}
