values:
  service.light_notice_days: {value: 0, source: "Alger Delta, Sheet D-7.01"}
  reads.seasonal_months: {value: 12, source: "Alger Delta, Sheets D-5.01 and D-6.01"}
  construction.lighting_allowance_times: {value: 2, source: "Alger Delta, Sheet D-10.01"}
  construction.charge_lighting_primary: {value: true, source: "Alger Delta, Sheet D-10.01"}
  service.free_lamp_months: {value: 24, source: "Alger Delta, Sheet D-7.01"}
  rates.seasonal_home_kwh: {value: 8000, source: "Alger Delta, Sheet D-4.00"}
