values:
  service.light_notice_days: {value: 0, source: "Cherryland, Sheet D-15.01"}
