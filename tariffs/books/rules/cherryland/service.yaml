values:
  service.light_notice_days: {value: 0, source: "Cherryland, Sheet D-15.01"}
  rates.hours_notice_days: {value: 30, source: "Cherryland, Sheet D-4.00"}
