import billing.bills.lines
import datetime
import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.datetime
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
from decimal import Decimal
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('billing', '0001_initial'),
        ('members', '0001_initial'),
        ('pghistory', '0007_auto_20250421_0444'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HeldAccount',
            fields=[
                ('reason', models.TextField()),
                ('waiting', models.BooleanField(help_text='Its meter data has not come, and no one need act yet.')),
                ('account', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, primary_key=True, related_name='hold', serialize=False, to='members.account')),
                ('since', models.DateField(verbose_name='held since')),
            ],
            options={
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='ImpactChunk',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('account_ids', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ('size', models.PositiveIntegerField()),
                ('done', models.BooleanField(default=False)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ImpactPreview',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('fingerprint', models.CharField(help_text='Of the draft and of the sheet that it was set against.', max_length=128)),
                ('date', models.DateField(verbose_name='prices of')),
                ('active_at', models.DateTimeField(default=django.utils.timezone.now, help_text='When it was last queued, or got further.')),
            ],
            options={
                'default_permissions': ('add', 'view'),
            },
        ),
        migrations.CreateModel(
            name='Installment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('is_reduction', models.BooleanField(default=False, help_text="A correction's credit paid it, so it takes no turn.")),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='JobConnection',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('later', models.BooleanField()),
                ('unused', models.BooleanField(default=False, verbose_name='billed although not taken')),
                ('date', models.DateField()),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='KeptRow',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('topic', models.CharField(max_length=40)),
                ('cells', django.contrib.postgres.fields.ArrayField(base_field=models.TextField(blank=True), size=None)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='LampReplacement',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('fixture', models.PositiveIntegerField(help_text="Which of the service's lights of that type, from 1.")),
                ('date', models.DateField()),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='LateCharge',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(db_index=True)),
                ('status', models.CharField(choices=[('charged', 'Charged'), ('exempt', 'Exempt'), ('undone', 'Paid on time after all'), ('waived', 'Waived'), ('cancelled', 'Cancelled with its bill')], max_length=10)),
                ('unpaid', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='unpaid on the due date')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('basis', models.TextField()),
            ],
            options={
                'permissions': [('waive_latecharge', 'Can waive a late charge')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='MeterTest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('registration', models.DecimalField(blank=True, decimal_places=2, max_digits=6, null=True, verbose_name='registration, %')),
            ],
            options={
                'default_permissions': ('add',),
            },
        ),
        migrations.CreateModel(
            name='MeterUse',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('meter', models.CharField(max_length=40)),
                ('received', models.BooleanField(verbose_name='energy received from the member')),
                ('start', models.DateField()),
                ('end', models.DateField()),
                ('start_reading', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True)),
                ('end_reading', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True)),
                ('multiplier', models.DecimalField(decimal_places=4, max_digits=12)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='kW')),
                ('estimated', models.BooleanField()),
                ('note', models.TextField(blank=True)),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='MonthEnd',
            fields=[
                ('month', models.DateField(help_text='Its first day.', primary_key=True, serialize=False)),
                ('closed_on', models.DateField()),
                ('closed_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ('outstanding', django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), blank=True, help_text='What the checklist still showed.', size=None)),
                ('reason', models.CharField(blank=True, max_length=300, verbose_name='why it was closed regardless')),
                ('last_ids', models.JSONField(help_text='By table, the last row written before the close.')),
                ('settled_ids', models.JSONField(help_text='By table, the id up to which every row is in a closed month.')),
                ('suspense', models.DecimalField(decimal_places=2, max_digits=14)),
            ],
            options={
                'ordering': ['month'],
                'permissions': [('close_month', 'Can close a month')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='NetMeteringApplication',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('status', models.CharField(choices=[('received', 'In review'), ('approved', 'Approved to build'), ('connected', 'Connected'), ('denied', 'Denied'), ('withdrawn', 'Withdrawn')], db_index=True, default='received', max_length=10)),
                ('received', models.DateField()),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='nameplate kW')),
                ('sizing', models.CharField(choices=[('energy', 'Yearly output against past use'), ('demand', 'Nameplate against the highest metered demand'), ('agreed', 'Yearly output against a use agreed with the member')], max_length=10)),
                ('sizing_basis', models.TextField()),
                ('due', models.DateField(blank=True, help_text='When the next step becomes overdue.', null=True)),
                ('approved', models.DateField(blank=True, null=True)),
                ('conditions', models.CharField(blank=True, max_length=300)),
                ('inspected', models.DateField(blank=True, null=True)),
                ('inspector', models.CharField(blank=True, max_length=200)),
                ('start', models.DateField(blank=True, null=True, verbose_name='net-metered from')),
                ('closed', models.DateField(blank=True, null=True)),
                ('reason', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'permissions': [('review_netmeteringapplication', 'Can approve, deny and connect net metering')],
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='NetMeteringApplicationEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('status', models.CharField(choices=[('received', 'In review'), ('approved', 'Approved to build'), ('connected', 'Connected'), ('denied', 'Denied'), ('withdrawn', 'Withdrawn')], default='received', max_length=10)),
                ('received', models.DateField()),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='nameplate kW')),
                ('sizing', models.CharField(choices=[('energy', 'Yearly output against past use'), ('demand', 'Nameplate against the highest metered demand'), ('agreed', 'Yearly output against a use agreed with the member')], max_length=10)),
                ('sizing_basis', models.TextField()),
                ('due', models.DateField(blank=True, help_text='When the next step becomes overdue.', null=True)),
                ('approved', models.DateField(blank=True, null=True)),
                ('conditions', models.CharField(blank=True, max_length=300)),
                ('inspected', models.DateField(blank=True, null=True)),
                ('inspector', models.CharField(blank=True, max_length=200)),
                ('start', models.DateField(blank=True, null=True, verbose_name='net-metered from')),
                ('closed', models.DateField(blank=True, null=True)),
                ('reason', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Night',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='business date')),
                ('started_at', models.DateTimeField(auto_now_add=True)),
                ('active_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), help_text='When it was last handed out, or got further.')),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
                ('overtaken', models.BooleanField(default=False, help_text='It stalled, and a later one took over its work.')),
                ('scheduled_for', models.DateTimeField(blank=True, help_text='Blank if a person started it.', null=True, unique=True)),
                ('told', django.contrib.postgres.fields.ArrayField(base_field=models.EmailField(max_length=254), blank=True, help_text='Who was emailed about its failed steps.', null=True, size=None)),
                ('tried_to_tell_at', models.DateTimeField(blank=True, null=True)),
            ],
            options={
                'verbose_name': 'nightly job',
                'ordering': ['-pk'],
                'default_permissions': ('add', 'view'),
            },
        ),
        migrations.CreateModel(
            name='NonStandardMeter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='NonStandardMeterEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Notice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
                ('kind', models.CharField(max_length=40)),
                ('key', models.CharField(help_text='Names the cause, so that it is told only once.', max_length=100)),
                ('date', models.DateField()),
                ('account_number', models.CharField(max_length=30)),
                ('name', models.CharField(max_length=200)),
                ('to_member', models.BooleanField(db_default=True)),
                ('email', models.EmailField(blank=True, max_length=254)),
                ('subject', models.TextField(blank=True, db_default='')),
                ('body', models.TextField(blank=True, db_default='')),
                ('template_fault', models.TextField(blank=True, db_default='')),
                ('by_email', models.CharField(blank=True, choices=[('', 'Not by email'), ('waiting', 'Waiting to be emailed'), ('sent', 'Emailed'), ('saved', 'Email saved to a file'), ('failed', 'Email failed'), ('withdrawn', 'Withdrawn')], max_length=10)),
                ('attempts', models.PositiveSmallIntegerField(db_default=0)),
                ('try_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ('error', models.TextField(blank=True, db_default='')),
                ('emailed_at', models.DateTimeField(blank=True, null=True)),
                ('on_paper', models.CharField(blank=True, choices=[('', 'Not on paper'), ('waiting', 'Waiting to be printed'), ('filed', 'In a print file'), ('mailed', 'Mailed'), ('handed', 'Handed over'), ('withdrawn', 'Withdrawn')], max_length=10)),
                ('sent_on', models.DateField(blank=True, help_text='Where there is paper, the day that it was mailed.', null=True)),
                ('withdrawn_on', models.DateField(blank=True, null=True)),
                ('withdrawn_because', models.TextField(blank=True, db_default='')),
            ],
            options={
                'permissions': [('send_notice', 'Can send copies'), ('announce_rates', 'Can send rate change notices')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='OtherReceipt',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('tender', models.CharField(choices=[('cash', 'Cash'), ('check', 'Check'), ('money_order', 'Money order'), ('card', 'Card'), ('lockbox', 'Lockbox'), ('draft', 'Bank draft')], max_length=20)),
                ('void', models.BooleanField(default=False)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Payment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('tender', models.CharField(choices=[('cash', 'Cash'), ('check', 'Check'), ('money_order', 'Money order'), ('card', 'Card'), ('lockbox', 'Lockbox'), ('draft', 'Bank draft')], max_length=20)),
                ('reference', models.CharField(blank=True, max_length=100)),
                ('written', models.CharField(blank=True, max_length=300, verbose_name='account as written')),
                ('key', models.CharField(blank=True, help_text='Tells a repeat of this payment from a new one.', max_length=64)),
                ('status', models.CharField(choices=[('posted', 'Posted'), ('suspense', 'In suspense'), ('returned', 'Returned'), ('void', 'Void'), ('refunded', 'Refunded from suspense')], max_length=10)),
                ('entered_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
            ],
            options={
                'permissions': [('take_payment', 'Can take payments at the counter'), ('import_payments', 'Can import payments'), ('correct_payment', 'Can place, move and return payments'), ('refund_credit', 'Can refund a credit'), ('transfer_balance', 'Can transfer a balance between accounts'), ('write_off_balance', 'Can write off and reinstate a balance')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='PhoneAttempt',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('time', models.TimeField()),
                ('result', models.CharField(choices=[('spoke', 'Spoke to the member'), ('message', 'Left a message'), ('no_answer', 'No answer'), ('no_number', 'No working number')], max_length=20)),
                ('note', models.TextField(blank=True)),
            ],
            options={
                'default_permissions': ('add',),
            },
        ),
        migrations.CreateModel(
            name='PoleContract',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('reference', models.CharField(max_length=40, verbose_name='contract number')),
                ('signed', models.DateField(verbose_name='signed on')),
                ('filed', models.DateField(blank=True, null=True, verbose_name='filed with the Commission on')),
                ('utility_rent', models.DecimalField(blank=True, decimal_places=2, max_digits=8, null=True, verbose_name="a utility's rent a pole")),
                ('due_days', models.PositiveSmallIntegerField(verbose_name='days to pay')),
                ('late_percent', models.DecimalField(decimal_places=2, default=0, max_digits=4, verbose_name='late charge, %')),
                ('next_year', models.DateField(blank=True, null=True)),
            ],
            options={
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='PoleContractEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('reference', models.CharField(max_length=40, verbose_name='contract number')),
                ('signed', models.DateField(verbose_name='signed on')),
                ('filed', models.DateField(blank=True, null=True, verbose_name='filed with the Commission on')),
                ('utility_rent', models.DecimalField(blank=True, decimal_places=2, max_digits=8, null=True, verbose_name="a utility's rent a pole")),
                ('due_days', models.PositiveSmallIntegerField(verbose_name='days to pay')),
                ('late_percent', models.DecimalField(decimal_places=2, default=0, max_digits=4, verbose_name='late charge, %')),
                ('next_year', models.DateField(blank=True, null=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PoleCount',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('poles', models.PositiveIntegerField()),
                ('note', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='PoleCountEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('date', models.DateField()),
                ('poles', models.PositiveIntegerField()),
                ('note', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PoleInvoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField()),
                ('end', models.DateField()),
                ('poles', models.PositiveIntegerField()),
                ('rent', models.DecimalField(decimal_places=2, max_digits=12, verbose_name='rent a pole')),
                ('source', models.CharField(max_length=200)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('issued', models.DateField()),
                ('due', models.DateField()),
                ('late_percent', models.DecimalField(decimal_places=2, max_digits=4)),
                ('late_checked', models.BooleanField(default=False)),
                ('cancelled', models.DateField(blank=True, null=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Posting',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('kind', models.CharField(choices=[('opening', 'Opening balance'), ('bill', 'Bill'), ('payment', 'Payment'), ('late_charge', 'Late charge'), ('fee', 'Special charge'), ('adjustment', 'Adjustment'), ('deposit', 'Deposit'), ('interest', 'Interest'), ('budget', 'Budget billing'), ('agreement', 'Settlement agreement'), ('net_metering', 'Net metering'), ('refund', 'Refund'), ('transfer', 'Transfer'), ('write_off', 'Write-off'), ('supplier', "Supplier's charge"), ('construction', 'Construction'), ('rent', 'Pole rental'), ('purchase', 'Energy purchased'), ('reconciliation', 'Power cost reconciliation')], max_length=20)),
                ('description', models.CharField(max_length=400)),
                ('debit', models.CharField(choices=[('107.2', 'Contributions in aid of construction'), ('131', 'Cash'), ('142', 'Member receivables'), ('142.2', 'Budget billing differences'), ('142.3', 'Arrears under settlement agreements'), ('142.9', 'Unplaced payments'), ('143', 'Owed by suppliers'), ('144', 'Provision for uncollectible accounts'), ('184', "Suppliers' payments and credits, to be cleared"), ('186', 'Balances brought from the previous system'), ('200', 'Memberships'), ('232', 'Refunds and purchases payable'), ('232.1', 'Billed for suppliers, not yet remitted'), ('232.2', 'Remittances to suppliers'), ('235', 'Member deposits'), ('236.5', 'Sales tax'), ('236.7', 'Local taxes and franchise fees'), ('237', 'Interest accrued'), ('242.1', 'Low-income assistance collected'), ('242.2', 'Energy optimization collected'), ('242.3', 'Net-metering credit owed'), ('242.4', 'Unclaimed deposits owed to the state'), ('252', 'Refundable advances for construction'), ('253.1', 'Power supply cost over- or under-recovered'), ('431', 'Interest expense'), ('440.1', 'Residential sales'), ('440.2', 'Seasonal residential sales'), ('441', 'Irrigation sales'), ('442.1', 'Commercial sales, 1,000 kVA or less'), ('442.2', 'Commercial sales, over 1,000 kVA'), ('444', 'Street lighting'), ('445', 'Sales to public authorities'), ('450', 'Late charges'), ('451', 'Service fees'), ('454', 'Rent from electric property'), ('456', 'Other electric revenue'), ('555', 'Purchased power'), ('903', 'Cash over and short')], max_length=10)),
                ('credit', models.CharField(choices=[('107.2', 'Contributions in aid of construction'), ('131', 'Cash'), ('142', 'Member receivables'), ('142.2', 'Budget billing differences'), ('142.3', 'Arrears under settlement agreements'), ('142.9', 'Unplaced payments'), ('143', 'Owed by suppliers'), ('144', 'Provision for uncollectible accounts'), ('184', "Suppliers' payments and credits, to be cleared"), ('186', 'Balances brought from the previous system'), ('200', 'Memberships'), ('232', 'Refunds and purchases payable'), ('232.1', 'Billed for suppliers, not yet remitted'), ('232.2', 'Remittances to suppliers'), ('235', 'Member deposits'), ('236.5', 'Sales tax'), ('236.7', 'Local taxes and franchise fees'), ('237', 'Interest accrued'), ('242.1', 'Low-income assistance collected'), ('242.2', 'Energy optimization collected'), ('242.3', 'Net-metering credit owed'), ('242.4', 'Unclaimed deposits owed to the state'), ('252', 'Refundable advances for construction'), ('253.1', 'Power supply cost over- or under-recovered'), ('431', 'Interest expense'), ('440.1', 'Residential sales'), ('440.2', 'Seasonal residential sales'), ('441', 'Irrigation sales'), ('442.1', 'Commercial sales, 1,000 kVA or less'), ('442.2', 'Commercial sales, over 1,000 kVA'), ('444', 'Street lighting'), ('445', 'Sales to public authorities'), ('450', 'Late charges'), ('451', 'Service fees'), ('454', 'Rent from electric property'), ('456', 'Other electric revenue'), ('555', 'Purchased power'), ('903', 'Cash over and short')], max_length=10)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('change', models.GeneratedField(db_persist=True, expression=models.Case(models.When(debit='142', then=models.F('amount')), models.When(credit='142', then=django.db.models.expressions.CombinedExpression(models.F('amount'), '*', models.Value(-1))), default=models.Value(0), output_field=models.DecimalField(decimal_places=2, max_digits=14)), output_field=models.DecimalField(decimal_places=2, max_digits=14), verbose_name="change in the member's balance")),
                ('due', models.DateField(blank=True, help_text='Blank on a charge that falls due with the next bill.', null=True)),
                ('posted_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
            ],
            options={
                'verbose_name': 'ledger row',
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='PowerCost',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(unique=True)),
                ('cost', models.DecimalField(decimal_places=2, max_digits=14)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('forecast', models.BooleanField(default=False)),
                ('note', models.CharField(blank=True, max_length=200)),
            ],
            options={
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='PowerCostEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('month', models.DateField()),
                ('cost', models.DecimalField(decimal_places=2, max_digits=14)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('forecast', models.BooleanField(default=False)),
                ('note', models.CharField(blank=True, max_length=200)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='PreferredDueDate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('days', models.PositiveSmallIntegerField()),
                ('start', models.DateField()),
                ('is_change', models.BooleanField(help_text="It differs from the member's choice before it.")),
                ('ended_on', models.DateField(blank=True, null=True)),
                ('lost', models.BooleanField(default=False, verbose_name='ended for late payment')),
            ],
            options={
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='PrintFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='made on')),
                ('pieces', models.PositiveIntegerField()),
                ('mailed_on', models.DateField(blank=True, null=True)),
            ],
            options={
                'permissions': [('download_printfile', 'Can download print files'), ('mail_printfile', 'Can mark them mailed')],
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='PrintPart',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('first_zip', models.CharField(max_length=10)),
                ('last_zip', models.CharField(max_length=10)),
                ('notice_ids', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ('first_pages', django.contrib.postgres.fields.ArrayField(base_field=models.PositiveIntegerField(), blank=True, default=list, size=None)),
                ('pages', models.PositiveIntegerField(blank=True, help_text='Blank until it is drawn.', null=True)),
                ('pdf', models.BinaryField(help_text='In the database, so that a worker on any machine can draw it.', null=True)),
                ('error', models.TextField(blank=True)),
            ],
            options={
                'ordering': ['print_file_id', 'number'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ProgramCost',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(db_index=True)),
                ('description', models.CharField(max_length=200)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
            ],
            options={
                'verbose_name': 'EO program cost',
                'default_permissions': ('add',),
            },
        ),
        migrations.CreateModel(
            name='PscrFiling',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField()),
                ('date', models.DateField()),
                ('reference', models.CharField(blank=True, max_length=100)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('revenue', models.DecimalField(decimal_places=2, max_digits=14)),
                ('allowance', models.DecimalField(decimal_places=2, max_digits=14)),
                ('cost', models.DecimalField(decimal_places=2, max_digits=14)),
            ],
            options={
                'verbose_name': 'PSCR filing',
                'ordering': ['pk'],
                'default_permissions': ('add',),
            },
        ),
        migrations.CreateModel(
            name='Purchase',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('start', models.DateField()),
                ('end', models.DateField()),
                ('month', models.DateField(help_text='The month whose avoided cost applies.')),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=14, verbose_name='kWh')),
                ('basis', models.TextField()),
                ('energy_rate', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='price a kWh')),
                ('energy', models.DecimalField(decimal_places=2, max_digits=14)),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, verbose_name='kW')),
                ('capacity_rate', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='price a kW')),
                ('capacity', models.DecimalField(decimal_places=2, max_digits=14)),
                ('capacity_basis', models.TextField(blank=True)),
                ('charge_rate', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='administrative charge a kWh')),
                ('charge', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='administrative charge')),
                ('source', models.CharField(max_length=200)),
                ('by_check', models.BooleanField()),
                ('cancelled', models.DateField(blank=True, null=True)),
                ('cancelled_because', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='QuoteLine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('description', models.CharField(max_length=200)),
                ('basis', models.CharField(blank=True, max_length=200)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('pot', models.CharField(max_length=10)),
                ('source', models.TextField()),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='RateAnnouncement',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('prices', models.JSONField(help_text='Each charge that changes, with its old and new price, as staff saw them.')),
                ('explanation', models.TextField(blank=True)),
                ('finished', models.BooleanField(default=False)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Reconciliation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('year', models.SmallIntegerField(unique=True)),
                ('date', models.DateField()),
                ('authority', models.CharField(max_length=200)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('recovered', models.DecimalField(decimal_places=2, max_digits=14)),
                ('cost', models.DecimalField(decimal_places=2, max_digits=14)),
                ('brought_forward', models.DecimalField(decimal_places=2, max_digits=14)),
                ('adjustment', models.DecimalField(decimal_places=2, max_digits=14)),
                ('adjustment_reason', models.CharField(blank=True, max_length=300)),
                ('rolled_from', models.DateField(blank=True, help_text='The first month whose factor carries the balance.', null=True)),
                ('rolled_per_kwh', models.DecimalField(decimal_places=8, default=0, max_digits=20)),
            ],
            options={
                'verbose_name': 'PSCR reconciliation',
                'default_permissions': ('add',),
            },
        ),
        migrations.CreateModel(
            name='Reminder',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('amount', models.DecimalField(decimal_places=2, default=Decimal('0'), max_digits=14)),
                ('covers', models.DateField(help_text='The latest due date of the charges that it asks for.')),
                ('last_notice', models.BooleanField(default=False, verbose_name='the last notice for a closed account')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='RunHold',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('reason', models.TextField()),
                ('waiting', models.BooleanField(help_text='Its meter data has not come, and no one need act yet.')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='SalesContract',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('option', models.CharField(choices=[('energy', 'Option II: energy'), ('capacity', 'Option III: energy and capacity'), ('wholesaler', "Sold to the cooperative's power supplier")], max_length=10)),
                ('by_check', models.BooleanField(default=False, help_text='Otherwise it is credited to the account.')),
                ('capacity_from', models.DateField(blank=True, help_text='The end of the test period.', null=True)),
                ('term_end', models.DateField(blank=True, null=True)),
                ('energy_price', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='price a kWh')),
                ('capacity_price', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='price a kW, before the factors')),
                ('availability_percent', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='availability factor, %')),
                ('capacity_percent', models.DecimalField(blank=True, decimal_places=6, max_digits=14, null=True, verbose_name='capacity factor, %')),
                ('waiting', models.TextField(blank=True, help_text='Why the nightly job could not settle the period that is due.')),
            ],
            options={
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='SalesMeter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('multiplier', models.DecimalField(decimal_places=4, max_digits=12)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Section',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('title', models.CharField(max_length=500)),
                ('schedule', models.CharField(max_length=30)),
                ('schedule_name', models.CharField(max_length=200)),
                ('kind', models.CharField(max_length=10)),
                ('start', models.DateField()),
                ('end', models.DateField()),
                ('priced_on', models.DateField(help_text="The bill date that chose the prices. A rebill keeps the original's.")),
                ('advance_months', models.SmallIntegerField(blank=True, null=True, verbose_name='months charged in advance')),
                ('usage_start', models.DateField(blank=True, help_text='Blank where no energy was metered.', null=True)),
                ('usage_end', models.DateField(blank=True, null=True)),
                ('kwh', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='kWh')),
                ('kwh_received', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='kWh received')),
                ('period_names', django.contrib.postgres.fields.ArrayField(base_field=models.CharField(max_length=40), blank=True, size=None)),
                ('period_kwh', django.contrib.postgres.fields.ArrayField(base_field=models.DecimalField(decimal_places=3, max_digits=16), blank=True, size=None)),
                ('period_kwh_received', django.contrib.postgres.fields.ArrayField(base_field=models.DecimalField(decimal_places=3, max_digits=16), blank=True, size=None)),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='kW')),
                ('on_peak_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='on-peak kW')),
                ('power_factor', models.DecimalField(blank=True, decimal_places=4, max_digits=5, null=True)),
                ('contract_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True, verbose_name='contract demand after this bill')),
                ('estimated', models.BooleanField()),
                ('lines', billing.bills.lines.LinesField()),
                ('total', models.DecimalField(decimal_places=2, max_digits=14)),
                ('tax', models.DecimalField(decimal_places=2, max_digits=14)),
                ('credit_brought', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='net-metering credit brought')),
                ('credit_carried', models.DecimalField(decimal_places=2, max_digits=14, verbose_name='net-metering credit carried')),
                ('cancelled', models.BooleanField(db_default=False)),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ServiceOrder',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=30)),
                ('ground', models.CharField(blank=True, choices=[('request', "The member's request"), ('repairs', "Repairs on the member's side"), ('nonpayment', 'Nonpayment'), ('deposit', 'Deposit not paid'), ('rules', 'Breach of the service rules'), ('contract', 'Breach of a contract'), ('access', 'No access to the premises'), ('condemned', 'Premises condemned'), ('fraud', 'Misrepresented use'), ('hazard', 'Hazardous conditions'), ('disturbance', "Harm to the system or to others' service"), ('reconnection', 'Unauthorized reconnection'), ('tampering', 'Unauthorized use or tampering')], max_length=20)),
                ('wanted', models.DateField(verbose_name='date wanted')),
                ('time', models.TimeField(blank=True, null=True, verbose_name='time asked for')),
                ('instructions', models.TextField(blank=True)),
                ('details', models.JSONField(blank=True, default=dict, help_text='What only this kind of order needs.')),
                ('status', models.CharField(choices=[('awaiting_release', 'Awaiting release'), ('open', 'Open'), ('completed', 'Completed'), ('cancelled', 'Cancelled')], max_length=20)),
                ('taken', models.DateField(verbose_name='taken on')),
                ('taken_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ('released', models.DateField(blank=True, null=True, verbose_name='released on')),
                ('closed', models.DateField(blank=True, null=True, verbose_name='done or cancelled on')),
                ('closed_time', models.TimeField(blank=True, null=True, verbose_name='done at')),
                ('result', models.TextField(blank=True)),
            ],
            options={
                'permissions': [('release_serviceorder', 'Can release a disconnect order')],
                'default_permissions': ('view', 'add', 'change'),
            },
        ),
        migrations.CreateModel(
            name='ServiceOrderEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('kind', models.CharField(max_length=30)),
                ('ground', models.CharField(blank=True, choices=[('request', "The member's request"), ('repairs', "Repairs on the member's side"), ('nonpayment', 'Nonpayment'), ('deposit', 'Deposit not paid'), ('rules', 'Breach of the service rules'), ('contract', 'Breach of a contract'), ('access', 'No access to the premises'), ('condemned', 'Premises condemned'), ('fraud', 'Misrepresented use'), ('hazard', 'Hazardous conditions'), ('disturbance', "Harm to the system or to others' service"), ('reconnection', 'Unauthorized reconnection'), ('tampering', 'Unauthorized use or tampering')], max_length=20)),
                ('wanted', models.DateField(verbose_name='date wanted')),
                ('time', models.TimeField(blank=True, null=True, verbose_name='time asked for')),
                ('instructions', models.TextField(blank=True)),
                ('details', models.JSONField(blank=True, default=dict, help_text='What only this kind of order needs.')),
                ('status', models.CharField(choices=[('awaiting_release', 'Awaiting release'), ('open', 'Open'), ('completed', 'Completed'), ('cancelled', 'Cancelled')], max_length=20)),
                ('taken', models.DateField(verbose_name='taken on')),
                ('taken_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ('released', models.DateField(blank=True, null=True, verbose_name='released on')),
                ('closed', models.DateField(blank=True, null=True, verbose_name='done or cancelled on')),
                ('closed_time', models.TimeField(blank=True, null=True, verbose_name='done at')),
                ('result', models.TextField(blank=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Share',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('posted', models.DateField(blank=True, null=True)),
            ],
            options={
                'db_table': 'billing_pscr_share',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ShutoffNotice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('ground', models.CharField(choices=[('request', "The member's request"), ('repairs', "Repairs on the member's side"), ('nonpayment', 'Nonpayment'), ('deposit', 'Deposit not paid'), ('rules', 'Breach of the service rules'), ('contract', 'Breach of a contract'), ('access', 'No access to the premises'), ('condemned', 'Premises condemned'), ('fraud', 'Misrepresented use'), ('hazard', 'Hazardous conditions'), ('disturbance', "Harm to the system or to others' service"), ('reconnection', 'Unauthorized reconnection'), ('tampering', 'Unauthorized use or tampering')], max_length=20)),
                ('date', models.DateField()),
                ('explanation', models.TextField(blank=True)),
                ('service_ids', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ('days', models.PositiveSmallIntegerField(verbose_name='days of notice')),
                ('shutoff_on', models.DateField(verbose_name='shutoff on or after')),
                ('good_through', models.DateField()),
                ('amount', models.DecimalField(decimal_places=2, default=Decimal('0'), max_digits=14)),
                ('disputed', models.DecimalField(decimal_places=2, default=Decimal('0'), max_digits=14)),
                ('charge_ids', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), default=list, help_text='The open items that make up the amount.', size=None)),
                ('ledger_to', models.BigIntegerField(default=0, help_text='Credits after this ledger row count toward the amount.')),
                ('ordered', models.DateField(blank=True, null=True, verbose_name='disconnect order written on')),
                ('ended', models.DateField(blank=True, null=True)),
                ('ending', models.CharField(blank=True, choices=[('settled', 'No longer owed'), ('protected', 'Protected'), ('mailed_late', 'Not mailed in time'), ('lapsed', 'Lapsed'), ('called_off', 'Called off'), ('disconnected', 'Disconnected')], max_length=20)),
                ('ended_because', models.TextField(blank=True)),
            ],
            options={
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='SpecialCharge',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=60)),
                ('date', models.DateField()),
                ('description', models.CharField(max_length=400)),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
                ('source', models.CharField(max_length=200)),
                ('waiver', models.CharField(blank=True, max_length=300, verbose_name='reason for the waiver')),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='StepResult',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=100)),
                ('tries', models.PositiveSmallIntegerField(default=0)),
                ('succeeded', models.BooleanField(help_text='Blank until it ends.', null=True)),
                ('report', models.TextField(default='Not finished.')),
                ('took', models.DurationField(default=datetime.timedelta)),
            ],
            options={
                'ordering': ['pk'],
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='SystemPeak',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('year', models.PositiveSmallIntegerField(unique=True)),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='peak load, kW')),
                ('source', models.CharField(max_length=200)),
            ],
            options={
                'default_permissions': ('change',),
            },
        ),
        migrations.CreateModel(
            name='SystemPeakEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('year', models.PositiveSmallIntegerField()),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='peak load, kW')),
                ('source', models.CharField(max_length=200)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Tally',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(help_text='The first day of the month that it is booked in.')),
                ('priced_in', models.DateField(help_text="The month whose factor they paid. A rebill keeps the original's.")),
                ('schedule', models.CharField(max_length=30)),
                ('supplied', models.CharField(choices=[('clause', 'Pays the factor'), ('fixed', 'Our power, at a price with no factor'), ('apart', "A supplier's power, or power billed at cost")], max_length=10)),
                ('factor', models.DecimalField(decimal_places=8, max_digits=24)),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh')),
                ('revenue', models.DecimalField(decimal_places=2, max_digits=14)),
                ('bills', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ('kwhs', django.contrib.postgres.fields.ArrayField(base_field=models.DecimalField(decimal_places=3, max_digits=16, verbose_name='kWh'), size=None)),
                ('revenues', django.contrib.postgres.fields.ArrayField(base_field=models.DecimalField(decimal_places=2, max_digits=14), size=None)),
            ],
            options={
                'db_table': 'billing_pscr_tally',
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='Trip',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('cause', models.CharField(max_length=300)),
                ('members_fault', models.BooleanField(verbose_name='the member was absent or not ready')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='WriteOffProposal',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField(verbose_name='proposed on')),
                ('amount', models.DecimalField(decimal_places=2, default=Decimal('0'), max_digits=14)),
                ('decided', models.DateField(blank=True, null=True)),
                ('decision', models.CharField(blank=True, choices=[('written_off', 'Written off'), ('kept', 'Kept in collection'), ('withdrawn', 'Withdrawn')], max_length=20)),
                ('reason', models.TextField(blank=True)),
            ],
            options={
                'permissions': [('decide_writeoffproposal', 'Can approve or turn down a proposed write-off')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='YearEndChoice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('year', models.PositiveSmallIntegerField()),
                ('date', models.DateField()),
                ('amount', models.DecimalField(decimal_places=2, max_digits=14)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.AddField(
            model_name='accountimpact',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='accounttocheck',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='members.account'),
        ),
        migrations.AddField(
            model_name='advancerefund',
            name='by',
            field=models.ForeignKey(blank=True, db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='agreement',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='agreements', to='members.account'),
        ),
        migrations.AddField(
            model_name='agreement',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='amountchange',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='avoidedcost',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='avoidedcostevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='avoidedcostevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='avoidedcostevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.avoidedcost'),
        ),
        migrations.AddField(
            model_name='bankdraft',
            name='account',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.PROTECT, related_name='bank_drafts', to='members.account'),
        ),
        migrations.AddField(
            model_name='bankreply',
            name='draft',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='replies', to='billing.bankdraft'),
        ),
        migrations.AddConstraint(
            model_name='banksettings',
            constraint=models.CheckConstraint(condition=models.Q(('id', 1)), name='one_bank'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='banksettings',
            trigger=pgtrigger.compiler.Trigger(name='insert_insert', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "billing_banksettingsevent" ("bank_name", "company_id", "company_name", "description", "id", "lead_days", "origin", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "prenote_days", "prenotes", "routing") VALUES (NEW."bank_name", NEW."company_id", NEW."company_name", NEW."description", NEW."id", NEW."lead_days", NEW."origin", _pgh_attach_context(), NOW(), \'insert\', NEW."id", NEW."prenote_days", NEW."prenotes", NEW."routing"); RETURN NULL;', hash='77c58fba7e1eb2f8eb2fa999ee269aa6cb00e06e', operation='INSERT', pgid='pgtrigger_insert_insert_a2304', table='billing_banksettings', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='banksettings',
            trigger=pgtrigger.compiler.Trigger(name='update_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "billing_banksettingsevent" ("bank_name", "company_id", "company_name", "description", "id", "lead_days", "origin", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "prenote_days", "prenotes", "routing") VALUES (NEW."bank_name", NEW."company_id", NEW."company_name", NEW."description", NEW."id", NEW."lead_days", NEW."origin", _pgh_attach_context(), NOW(), \'update\', NEW."id", NEW."prenote_days", NEW."prenotes", NEW."routing"); RETURN NULL;', hash='a46eb8eab28d8ba36f8720b88fd0e30e0a724074', operation='UPDATE', pgid='pgtrigger_update_update_56f20', table='billing_banksettings', when='AFTER')),
        ),
        migrations.AddField(
            model_name='banksettingsevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='banksettingsevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='billing.banksettings'),
        ),
        migrations.CreateModel(
            name='BillToCheck',
            fields=[
                ('bill', models.OneToOneField(db_constraint=False, on_delete=django.db.models.deletion.PROTECT, primary_key=True, related_name='to_check', serialize=False, to='billing.bill')),
                ('due_date', models.DateField(db_index=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='GreenSale',
            fields=[
                ('bill', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, primary_key=True, related_name='+', serialize=False, to='billing.bill')),
                ('date', models.DateField()),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=14, verbose_name='kWh')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.AddField(
            model_name='bill',
            name='account',
            field=models.ForeignKey(db_constraint=False, db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='bills', to='members.account'),
        ),
        migrations.AddField(
            model_name='bankdraft',
            name='bill',
            field=models.OneToOneField(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='bank_draft', to='billing.bill'),
        ),
        migrations.AddField(
            model_name='billcorrection',
            name='account',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='corrections', to='members.account'),
        ),
        migrations.AddField(
            model_name='billcorrection',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='billcorrection',
            name='service',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='corrections', to='members.service'),
        ),
        migrations.AddField(
            model_name='billingrun',
            name='started_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='bill',
            name='run',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='bills', to='billing.billingrun'),
        ),
        migrations.AddField(
            model_name='billmessage',
            name='account',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='bill_messages', to='members.account'),
        ),
    ]
