values:
  poles.yearly_rent: {value: 3.74, start: 1997-04-01, source: "Alger Delta, Requirements for Pole Attachments"}
