values:
  service.old_debt_bars_start: {value: true, source: Meterbook default}
  reads.seasonal_warning_days: {value: 60, source: Meterbook default}
