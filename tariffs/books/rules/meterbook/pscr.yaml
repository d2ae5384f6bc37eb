values:
  pscr.warning_days: {value: 20, source: Meterbook default}
