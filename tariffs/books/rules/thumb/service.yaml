values:
  service.light_notice_days: {value: 30, source: "Thumb, Sheet D-12.02"}
  reads.seasonal_months: {value: 12, source: "Thumb, Sheets D-6.00 and D-7.01"}
  rates.hours_notice_days: {value: 30, source: "Thumb, Sheet D-2.00"}
  rates.low_use_kwh: {value: 2400, source: "Thumb, Sheet D-7.00"}
