values:
  generation.small_kw: {value: 20, source: &program "Alger Delta, Sheet D-11.00"}
  generation.medium_kw: {value: 150, source: *program}
  generation.large_kw: {value: 550, source: *program}
  generation.small_percent: {value: 0.5, source: *program}
  generation.medium_percent: {value: 0.25, source: *program}
  generation.large_percent: {value: 0.25, source: *program}
  generation.assured_months: {value: 120, source: *program}
  generation.sizing_months: {value: 12, source: "Alger Delta, Sheet D-11.01"}

  generation.standard_below_kw: {value: 100, source: "Alger Delta, Sheet D-3.00"}
  generation.buyer: {value: cooperative, source: "Alger Delta, Sheet D-3.01"}
  generation.charge_mills: {value: 1, source: &sales "Alger Delta, Sheet D-3.02"}
  generation.capacity_hours: {value: 720, source: *sales}
  generation.capacity_contract_months: {value: 48, source: *sales}
  generation.weekly_peaks: {value: 4, source: *sales}

fees:
  net_metering_application: {name: Net metering application, amount: 25.00, source: "Alger Delta, Sheet D-11.01"}
