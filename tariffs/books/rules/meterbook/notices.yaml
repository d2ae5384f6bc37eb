values:
  notices.retry_minutes: {value: [5, 20, 60, 180], source: Meterbook default}
  notices.print_file_days: {value: 60, source: Meterbook default}
