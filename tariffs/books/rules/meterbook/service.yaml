values:
  service.old_debt_bars_start: {value: true, source: Meterbook default}
  reads.seasonal_warning_days: {value: 60, source: Meterbook default}
  service.free_lamp_months: {value: 0, source: Meterbook default}
  rates.seasonal_home_kwh: {value: 0, source: Meterbook default}
