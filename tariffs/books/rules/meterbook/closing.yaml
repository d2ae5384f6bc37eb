values:
  closing.aging_days: {value: [30, 60, 90], source: Meterbook default}
