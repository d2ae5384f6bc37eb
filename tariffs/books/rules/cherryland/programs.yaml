values:
  generation.small_kw: {value: 20, source: &program "Cherryland, Sheet D-19.00"}
  generation.medium_kw: {value: 150, source: *program}
  generation.large_kw: {value: 550, source: *program}
  generation.small_percent: {value: 0.5, source: *program}
  generation.medium_percent: {value: 0.25, source: *program}
  generation.large_percent: {value: 0.25, source: *program}
  generation.assured_months: {value: 120, source: *program}
  generation.sizing_months: {value: 12, source: "Cherryland, Sheet D-19.01"}

  generation.standard_below_kw: {value: 100, source: "Cherryland, Sheet D-3.00"}
  generation.buyer: {value: wholesaler, source: &sales "Cherryland, Sheet D-3.01"}
  generation.charge_mills: {value: 1, source: *sales}

fees:
  net_metering_application: {name: Net metering application, amount: 25.00, source: "Cherryland, Sheet D-19.01"}
