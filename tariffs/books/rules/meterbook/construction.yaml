values:
  construction.quote_days: {value: 90, source: Meterbook default}
