values:
  generation.small_kw: {value: 20, source: &program "Thumb, Sheet D-23.00"}
  generation.medium_kw: {value: 150, source: *program}
  generation.large_kw: {value: 550, source: *program}
  generation.small_percent: {value: 0.5, source: *program}
  generation.medium_percent: {value: 0.25, source: *program}
  generation.large_percent: {value: 0.25, source: *program}
  generation.sizing_months: {value: 12, source: *program}
  generation.assured_months: {value: 120, source: *program}
  generation.review_fee_above_kw: {value: 20, source: "Thumb, Sheet D-23.11"}

  generation.standard_below_kw: {value: 100, source: "Thumb, Sheet D-3.00"}
  generation.buyer: {value: cooperative, source: &sales "Thumb, Sheet D-3.01"}
  generation.charge_mills: {value: 1, source: *sales}
  generation.capacity_hours: {value: 720, source: *sales}
  generation.capacity_contract_months: {value: 48, source: *sales}
  generation.weekly_peaks: {value: 4, source: *sales}

  green_power.block_kwh: {value: 100, source: &green "Thumb, Sheet D-24.00"}
  green_power.most_per_block: {value: 3.00, source: *green}
  green_power.cover_months: {value: 12, source: *green}
  green_power.notice_days: {value: 3, source: *green}

fees:
  net_metering_application: {name: Net metering application, amount: 25.00, source: "Thumb, Sheet D-23.01"}
  interconnection_review: {name: Interconnection application review, amount: 75.00, source: "Thumb, Sheet D-23.11"}
