from billing.notices.kinds import declare

RECEIVED = declare("net_metering_received", "Net metering application received")
APPROVED = declare("net_metering_approved", "Net metering application approved")
CONNECTED = declare("net_metering_connected", "Net metering starts")
CLOSED = declare("net_metering_closed", "Net metering application closed")
