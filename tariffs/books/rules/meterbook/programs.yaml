values:
  generation.review_days: {value: 10, source: Meterbook default}
  generation.build_months: {value: 12, source: Meterbook default}
