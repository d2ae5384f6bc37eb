import django.contrib.postgres.fields
import django.contrib.postgres.search
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
import members.imports.models
import pgtrigger.compiler
import pgtrigger.migrations
from decimal import Decimal
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('auth', '0012_alter_user_first_name_max_length'),
        ('pghistory', '0007_auto_20250421_0444'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Account',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
                ('number', models.CharField(max_length=30, unique=True, verbose_name='account number')),
                ('delivery', models.CharField(choices=[('paper', 'By mail'), ('email', 'By email')], default='paper', max_length=10, verbose_name='bills and notices')),
                ('opened', models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name='Circuit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(max_length=30, unique=True, verbose_name='circuit')),
                ('substation', models.CharField(blank=True, max_length=100)),
                ('load_kw', models.PositiveIntegerField(blank=True, null=True, verbose_name='load at peak, kW')),
                ('in_rotation', models.BooleanField(default=True, verbose_name='takes its turn in load shedding')),
            ],
            options={
                'ordering': ['number'],
                'default_permissions': ('view', 'change'),
            },
        ),
        migrations.CreateModel(
            name='CircuitEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('number', models.CharField(max_length=30, verbose_name='circuit')),
                ('substation', models.CharField(blank=True, max_length=100)),
                ('load_kw', models.PositiveIntegerField(blank=True, null=True, verbose_name='load at peak, kW')),
                ('in_rotation', models.BooleanField(default=True, verbose_name='takes its turn in load shedding')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='CircuitLink',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
            ],
            options={
                'default_permissions': ('change',),
            },
        ),
        migrations.CreateModel(
            name='CircuitLinkEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ControlPeriod',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('program', models.CharField(help_text="The schedule's or rider's code, and any option: CWH:1.", max_length=80)),
                ('start', models.DateTimeField()),
                ('end', models.DateTimeField()),
                ('minutes_off', models.PositiveSmallIntegerField(default=60, verbose_name='minutes off in each hour')),
                ('cause', models.CharField(choices=[('peak', 'Peak demand'), ('emergency', 'System emergency'), ('test', 'Test')], max_length=20)),
                ('note', models.CharField(blank=True, max_length=300)),
                ('over', models.TextField(blank=True, verbose_name='limits passed')),
                ('struck_because', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='ControlPeriodEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('program', models.CharField(help_text="The schedule's or rider's code, and any option: CWH:1.", max_length=80)),
                ('start', models.DateTimeField()),
                ('end', models.DateTimeField()),
                ('minutes_off', models.PositiveSmallIntegerField(default=60, verbose_name='minutes off in each hour')),
                ('cause', models.CharField(choices=[('peak', 'Peak demand'), ('emergency', 'System emergency'), ('test', 'Test')], max_length=20)),
                ('note', models.CharField(blank=True, max_length=300)),
                ('over', models.TextField(blank=True, verbose_name='limits passed')),
                ('struck_because', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Cooperative',
            fields=[
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
                ('id', models.PositiveSmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ('name', models.CharField(blank=True, help_text='Blank for the name in the rate book.', max_length=120)),
                ('phone', models.CharField(blank=True, max_length=40)),
                ('website', models.CharField(blank=True, max_length=100, verbose_name='web site')),
                ('office_hours', models.CharField(blank=True, max_length=120)),
                ('remit_to', models.TextField(blank=True, help_text='Where checks go, with the name on the first line. Blank for the office.', max_length=300, verbose_name='remittance address')),
                ('ways_to_pay', models.TextField(blank=True, help_text='One way on each line.', max_length=600)),
                ('logo', models.BinaryField(default=b'')),
            ],
            options={
                'default_permissions': ('change',),
            },
        ),
        migrations.CreateModel(
            name='CooperativeEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
                ('id', models.PositiveSmallIntegerField(default=1, editable=False, serialize=False)),
                ('name', models.CharField(blank=True, help_text='Blank for the name in the rate book.', max_length=120)),
                ('phone', models.CharField(blank=True, max_length=40)),
                ('website', models.CharField(blank=True, max_length=100, verbose_name='web site')),
                ('office_hours', models.CharField(blank=True, max_length=120)),
                ('remit_to', models.TextField(blank=True, help_text='Where checks go, with the name on the first line. Blank for the office.', max_length=300, verbose_name='remittance address')),
                ('ways_to_pay', models.TextField(blank=True, help_text='One way on each line.', max_length=600)),
                ('logo', models.BinaryField(default=b'')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Cycle',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('read_day', models.PositiveSmallIntegerField(unique=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(31)])),
            ],
            options={
                'ordering': ['read_day'],
            },
        ),
        migrations.CreateModel(
            name='CycleEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('read_day', models.PositiveSmallIntegerField(validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(31)])),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Disconnection',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('ground', models.CharField(choices=[('request', "The member's request"), ('repairs', "Repairs on the member's side"), ('nonpayment', 'Nonpayment'), ('deposit', 'Deposit not paid'), ('rules', 'Breach of the service rules'), ('contract', 'Breach of a contract'), ('access', 'No access to the premises'), ('condemned', 'Premises condemned'), ('fraud', 'Misrepresented use'), ('hazard', 'Hazardous conditions'), ('disturbance', "Harm to the system or to others' service"), ('reconnection', 'Unauthorized reconnection'), ('tampering', 'Unauthorized use or tampering')], max_length=20)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='DisconnectionEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('ground', models.CharField(choices=[('request', "The member's request"), ('repairs', "Repairs on the member's side"), ('nonpayment', 'Nonpayment'), ('deposit', 'Deposit not paid'), ('rules', 'Breach of the service rules'), ('contract', 'Breach of a contract'), ('access', 'No access to the premises'), ('condemned', 'Premises condemned'), ('fraud', 'Misrepresented use'), ('hazard', 'Hazardous conditions'), ('disturbance', "Harm to the system or to others' service"), ('reconnection', 'Unauthorized reconnection'), ('tampering', 'Unauthorized use or tampering')], max_length=20)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Election',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('text', models.TextField()),
                ('rate_from', models.DateField(blank=True, help_text='On a rate change, the day that it takes effect.', null=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='EssentialService',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('category', models.CharField(choices=[('detention', 'Jail or other place of detention'), ('fire', 'Fire station'), ('hospital', 'Hospital'), ('life_support', 'Life support'), ('water', 'Water pumping plant'), ('sewage', 'Sewage plant'), ('broadcast', 'Radio or television station'), ('other', 'Other, named by the Commission')], max_length=20)),
                ('note', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='EssentialServiceEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('category', models.CharField(choices=[('detention', 'Jail or other place of detention'), ('fire', 'Fire station'), ('hospital', 'Hospital'), ('life_support', 'Life support'), ('water', 'Water pumping plant'), ('sewage', 'Sewage plant'), ('broadcast', 'Radio or television station'), ('other', 'Other, named by the Commission')], max_length=20)),
                ('note', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Generator',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='nameplate kW')),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='GeneratorEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('kw', models.DecimalField(decimal_places=3, max_digits=12, verbose_name='nameplate kW')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ImportBatch',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=30)),
                ('name', models.CharField(max_length=200, verbose_name='file')),
                ('file', models.FileField(upload_to=members.imports.models.private_name)),
                ('sha256', models.CharField(db_index=True, max_length=64)),
                ('options', models.JSONField(default=dict)),
                ('received_at', models.DateTimeField(db_default=django.db.models.functions.datetime.Now(), verbose_name='received')),
                ('finished_at', models.DateTimeField(null=True)),
                ('state', models.CharField(choices=[('checking', 'Being checked'), ('previewed', 'Checked, not imported'), ('running', 'Importing'), ('done', 'Imported'), ('refused', 'Refused'), ('discarded', 'Discarded')], max_length=10)),
                ('percent', models.PositiveSmallIntegerField(default=0)),
                ('added', models.PositiveIntegerField(default=0)),
                ('corrected', models.PositiveIntegerField(default=0)),
                ('unchanged', models.PositiveIntegerField(default=0, verbose_name='already there')),
                ('bad', models.PositiveIntegerField(default=0, verbose_name='bad rows')),
                ('refusal', models.TextField(blank=True)),
                ('notes', models.JSONField(default=list)),
                ('first_rows', models.JSONField(default=list, help_text='Headings, then the first rows as they were understood.')),
                ('first_problems', models.JSONField(default=list)),
                ('bad_rows', models.FileField(blank=True, upload_to=members.imports.models.private_name)),
            ],
            options={
                'verbose_name': 'import',
                'ordering': ['-pk'],
                'permissions': [('import_accounts', 'Can import accounts and their history'), ('import_meter_data', 'Can import reads and intervals')],
                'default_permissions': ('view',),
            },
        ),
        migrations.CreateModel(
            name='Installation',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('multiplier', models.DecimalField(decimal_places=4, default=Decimal('1'), max_digits=12)),
            ],
        ),
        migrations.CreateModel(
            name='InstallationEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('multiplier', models.DecimalField(decimal_places=4, default=Decimal('1'), max_digits=12)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='InstalledRole',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('role', models.CharField(max_length=30, unique=True)),
                ('declared', django.contrib.postgres.fields.ArrayField(base_field=models.CharField(max_length=200), default=list, size=None)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='IntervalDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('flow', models.CharField(choices=[('delivered', 'Delivered'), ('received', 'Received'), ('net', 'Net')], max_length=10)),
                ('day', models.DateField()),
                ('seconds', models.PositiveIntegerField()),
                ('offset', models.PositiveIntegerField(db_default=0, default=0)),
                ('values', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(null=True), size=None)),
            ],
        ),
        migrations.CreateModel(
            name='IntervalDayEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('flow', models.CharField(choices=[('delivered', 'Delivered'), ('received', 'Received'), ('net', 'Net')], max_length=10)),
                ('day', models.DateField()),
                ('seconds', models.PositiveIntegerField()),
                ('offset', models.PositiveIntegerField(db_default=0, default=0)),
                ('values', django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(null=True), size=None)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Light',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('count', models.PositiveIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1)])),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='LightEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('count', models.PositiveIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1)])),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Member',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(max_length=30, unique=True, verbose_name='member number')),
                ('name', models.CharField(max_length=200)),
                ('phone', models.CharField(blank=True, max_length=40)),
                ('email', models.EmailField(blank=True, max_length=254)),
                ('joined', models.DateField(blank=True, null=True, verbose_name='member since')),
            ],
        ),
        migrations.CreateModel(
            name='MemberEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('number', models.CharField(max_length=30, verbose_name='member number')),
                ('name', models.CharField(max_length=200)),
                ('phone', models.CharField(blank=True, max_length=40)),
                ('email', models.EmailField(blank=True, max_length=254)),
                ('joined', models.DateField(blank=True, null=True, verbose_name='member since')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Meter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.CharField(max_length=40, unique=True, verbose_name='meter number')),
                ('dials', models.PositiveSmallIntegerField(blank=True, help_text='Whole-number digits on the register. Without them, a rollover cannot be recognised.', null=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(10)])),
            ],
        ),
        migrations.CreateModel(
            name='MeterEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('number', models.CharField(max_length=40, verbose_name='meter number')),
                ('dials', models.PositiveSmallIntegerField(blank=True, help_text='Whole-number digits on the register. Without them, a rollover cannot be recognised.', null=True, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(10)])),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Note',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('text', models.TextField()),
                ('pinned', models.BooleanField(default=False, verbose_name='show at the top of the account')),
            ],
        ),
        migrations.CreateModel(
            name='Outage',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateTimeField(verbose_name='off at')),
                ('end', models.DateTimeField(blank=True, null=True, verbose_name='back on at')),
                ('load_kw', models.PositiveIntegerField(blank=True, null=True)),
                ('essential', models.TextField(blank=True)),
                ('struck_because', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'default_permissions': ('view', 'add'),
            },
        ),
        migrations.CreateModel(
            name='OutageEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateTimeField(verbose_name='off at')),
                ('end', models.DateTimeField(blank=True, null=True, verbose_name='back on at')),
                ('load_kw', models.PositiveIntegerField(blank=True, null=True)),
                ('essential', models.TextField(blank=True)),
                ('struck_because', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Override',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('rule', models.TextField(verbose_name='what was set aside')),
                ('reason', models.TextField()),
            ],
            options={
                'verbose_name': 'waiver',
                'default_permissions': ('add', 'view'),
            },
        ),
        migrations.CreateModel(
            name='Premises',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
            ],
            options={
                'verbose_name_plural': 'premises',
            },
        ),
        migrations.CreateModel(
            name='PremisesEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Protection',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('kind', models.CharField(choices=[('medical', 'Medical emergency'), ('critical_care', 'Critical care'), ('senior', 'Winter protection for a senior'), ('low_income', 'Low-income winter protection'), ('military', 'Military service'), ('dispute', 'Disputed amount'), ('hold', 'Hold on collection')], max_length=20)),
                ('person', models.CharField(blank=True, max_length=200)),
                ('note', models.TextField(blank=True, help_text='The evidence that was shown, or what is disputed.')),
                ('amount', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='amount in dispute, or arrears on enrolling for the winter')),
                ('monthly_share', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='monthly share of the estimated annual bill')),
                ('installment', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='monthly installment on the arrears')),
                ('recorded', models.DateField(verbose_name='recorded on')),
                ('ended', models.DateField(blank=True, null=True, verbose_name='ended by staff on')),
                ('ended_because', models.TextField(blank=True)),
            ],
            options={
                'permissions': [('hold_collection', 'Can put collection on hold')],
                'default_permissions': ('view', 'add', 'change'),
            },
        ),
        migrations.CreateModel(
            name='ProtectionEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('kind', models.CharField(choices=[('medical', 'Medical emergency'), ('critical_care', 'Critical care'), ('senior', 'Winter protection for a senior'), ('low_income', 'Low-income winter protection'), ('military', 'Military service'), ('dispute', 'Disputed amount'), ('hold', 'Hold on collection')], max_length=20)),
                ('person', models.CharField(blank=True, max_length=200)),
                ('note', models.TextField(blank=True, help_text='The evidence that was shown, or what is disputed.')),
                ('amount', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='amount in dispute, or arrears on enrolling for the winter')),
                ('monthly_share', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='monthly share of the estimated annual bill')),
                ('installment', models.DecimalField(decimal_places=2, default=Decimal('0.00'), max_digits=14, verbose_name='monthly installment on the arrears')),
                ('recorded', models.DateField(verbose_name='recorded on')),
                ('ended', models.DateField(blank=True, null=True, verbose_name='ended by staff on')),
                ('ended_because', models.TextField(blank=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='RateAssignment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
            ],
        ),
        migrations.CreateModel(
            name='RateAssignmentEvent',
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
            name='Read',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('reading', models.DecimalField(decimal_places=3, max_digits=14, validators=[django.core.validators.MinValueValidator(0)])),
                ('received', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='reading for energy received from the member')),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='kW')),
                ('on_peak_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='on-peak kW')),
                ('power_factor', models.DecimalField(blank=True, decimal_places=4, max_digits=5, null=True)),
                ('periods', models.JSONField(blank=True, help_text="A time-of-day meter's register for each period.", null=True)),
                ('kind', models.CharField(choices=[('actual', 'Actual'), ('member', 'Read by the member'), ('estimate', 'Estimated')], db_default='actual', default='actual', max_length=10)),
                ('origin', models.CharField(blank=True, db_default='', help_text='The file or person it came from.', max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name='ReadDate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(help_text='The first day of the month.')),
                ('date', models.DateField(verbose_name='read on')),
            ],
        ),
        migrations.CreateModel(
            name='ReadDateEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('month', models.DateField(help_text='The first day of the month.')),
                ('date', models.DateField(verbose_name='read on')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ReadEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('date', models.DateField()),
                ('reading', models.DecimalField(decimal_places=3, max_digits=14, validators=[django.core.validators.MinValueValidator(0)])),
                ('received', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='reading for energy received from the member')),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='kW')),
                ('on_peak_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='on-peak kW')),
                ('power_factor', models.DecimalField(blank=True, decimal_places=4, max_digits=5, null=True)),
                ('periods', models.JSONField(blank=True, help_text="A time-of-day meter's register for each period.", null=True)),
                ('kind', models.CharField(choices=[('actual', 'Actual'), ('member', 'Read by the member'), ('estimate', 'Estimated')], db_default='actual', default='actual', max_length=10)),
                ('origin', models.CharField(blank=True, db_default='', help_text='The file or person it came from.', max_length=200)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ReadException',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('problem', models.CharField(choices=[('backwards', 'Ran backwards'), ('no_demand', 'Demand missing'), ('no_reading', 'No reading'), ('gap', 'Gap in intervals'), ('mismatch', 'Intervals or periods disagree with the register'), ('high', 'High use'), ('low', 'Low use'), ('zero', 'No use'), ('inactive', 'Use on an inactive meter')], max_length=20)),
                ('start', models.DateField(verbose_name='period from')),
                ('day', models.DateField(verbose_name='read date')),
                ('detail', models.TextField()),
                ('kwh_per_day', models.DecimalField(blank=True, decimal_places=3, max_digits=16, null=True)),
                ('raised', models.DateField()),
                ('status', models.CharField(choices=[('open', 'Open'), ('reread', 'Re-read ordered'), ('accepted', 'Accepted'), ('corrected', 'Corrected'), ('estimated', 'Estimated'), ('cleared', 'Cleared by new data')], default='open', max_length=20)),
                ('settled', models.DateField(blank=True, null=True)),
                ('note', models.CharField(blank=True, max_length=300)),
            ],
            options={
                'default_permissions': ('change', 'view'),
            },
        ),
        migrations.CreateModel(
            name='RiderEnrollment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('option', models.CharField(blank=True, max_length=20)),
                ('count', models.PositiveIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1)])),
            ],
        ),
        migrations.CreateModel(
            name='RiderEnrollmentEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('option', models.CharField(blank=True, max_length=20)),
                ('count', models.PositiveIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1)])),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Service',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('label', models.CharField(blank=True, help_text='What the bill calls it, such as Barn.', max_length=60)),
                ('converted', models.BooleanField(default=False, help_text='Billed by another system up to its start, so its first bill here is a regular one.')),
                ('temporary', models.BooleanField(default=False, verbose_name='temporary service')),
                ('billed_annually', models.BooleanField(default=False)),
                ('residential', models.BooleanField(default=True)),
                ('phases', models.PositiveSmallIntegerField(choices=[(1, 'Single-phase'), (3, 'Three-phase')], default=1)),
                ('dwellings', models.PositiveSmallIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1)], verbose_name='dwellings on the meter')),
                ('second_meter', models.BooleanField(default=False, help_text="Needed only when the site's main meter is on another account.", verbose_name='further meter at a residential site')),
                ('transformer_kva', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='transformer kVA')),
                ('primary_voltage', models.BooleanField(default=False, verbose_name='served at primary voltage')),
                ('primary_metering', models.BooleanField(default=False, verbose_name='metered at primary voltage')),
                ('contract_kva', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='contract kVA')),
                ('contract_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='contract demand, kW')),
                ('contract_minimum', models.DecimalField(blank=True, decimal_places=2, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='contract minimum, $ a month')),
                ('facility_charge', models.DecimalField(blank=True, decimal_places=2, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='facility charge, $ a month')),
                ('feed', models.CharField(blank=True, choices=[('substation', 'At the substation'), ('existing_line', 'From an existing line'), ('new_line', 'From a new line')], max_length=20)),
                ('member_owned', models.BooleanField(default=False, verbose_name='member owns the lights')),
                ('tax_exempt_percent', models.DecimalField(decimal_places=2, default=Decimal('0'), max_digits=5, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(100)], verbose_name='exempt from sales tax, %')),
            ],
        ),
        migrations.CreateModel(
            name='ServiceEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('label', models.CharField(blank=True, help_text='What the bill calls it, such as Barn.', max_length=60)),
                ('converted', models.BooleanField(default=False, help_text='Billed by another system up to its start, so its first bill here is a regular one.')),
                ('temporary', models.BooleanField(default=False, verbose_name='temporary service')),
                ('billed_annually', models.BooleanField(default=False)),
                ('residential', models.BooleanField(default=True)),
                ('phases', models.PositiveSmallIntegerField(choices=[(1, 'Single-phase'), (3, 'Three-phase')], default=1)),
                ('dwellings', models.PositiveSmallIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1)], verbose_name='dwellings on the meter')),
                ('second_meter', models.BooleanField(default=False, help_text="Needed only when the site's main meter is on another account.", verbose_name='further meter at a residential site')),
                ('transformer_kva', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='transformer kVA')),
                ('primary_voltage', models.BooleanField(default=False, verbose_name='served at primary voltage')),
                ('primary_metering', models.BooleanField(default=False, verbose_name='metered at primary voltage')),
                ('contract_kva', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='contract kVA')),
                ('contract_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='contract demand, kW')),
                ('contract_minimum', models.DecimalField(blank=True, decimal_places=2, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='contract minimum, $ a month')),
                ('facility_charge', models.DecimalField(blank=True, decimal_places=2, max_digits=12, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='facility charge, $ a month')),
                ('feed', models.CharField(blank=True, choices=[('substation', 'At the substation'), ('existing_line', 'From an existing line'), ('new_line', 'From a new line')], max_length=20)),
                ('member_owned', models.BooleanField(default=False, verbose_name='member owns the lights')),
                ('tax_exempt_percent', models.DecimalField(decimal_places=2, default=Decimal('0'), max_digits=5, validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(100)], verbose_name='exempt from sales tax, %')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='ServiceFigure',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=40)),
                ('month', models.DateField(help_text="The first day of the month of the cycle's read date.")),
                ('value', models.DecimalField(decimal_places=6, max_digits=16)),
            ],
        ),
        migrations.CreateModel(
            name='ServiceFigureEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('name', models.CharField(max_length=40)),
                ('month', models.DateField(help_text="The first day of the month of the cycle's read date.")),
                ('value', models.DecimalField(decimal_places=6, max_digits=16)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Shortage',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('nature', models.CharField(choices=[('anticipated', 'Anticipated short-term shortage'), ('sudden', 'Sudden short-term shortage'), ('long_term', 'Long-term capacity or fuel shortage')], max_length=20)),
                ('start', models.DateTimeField()),
                ('end', models.DateTimeField(blank=True, null=True)),
                ('advised', models.DateTimeField(blank=True, null=True, verbose_name='Commission advised')),
                ('limits_lifted', models.DateTimeField(blank=True, null=True, verbose_name='Commission told of longer outages')),
                ('note', models.TextField(blank=True)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ShortageEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('nature', models.CharField(choices=[('anticipated', 'Anticipated short-term shortage'), ('sudden', 'Sudden short-term shortage'), ('long_term', 'Long-term capacity or fuel shortage')], max_length=20)),
                ('start', models.DateTimeField()),
                ('end', models.DateTimeField(blank=True, null=True)),
                ('advised', models.DateTimeField(blank=True, null=True, verbose_name='Commission advised')),
                ('limits_lifted', models.DateTimeField(blank=True, null=True, verbose_name='Commission told of longer outages')),
                ('note', models.TextField(blank=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='SignInRules',
            fields=[
                ('id', models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False)),
                ('two_step_required', models.BooleanField(default=False)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='SupplyStatus',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('supply', models.CharField(choices=[('choice', 'Alternative supplier'), ('default', 'Default service'), ('early_return', 'Early return')], max_length=20)),
            ],
            options={
                'verbose_name_plural': 'supply statuses',
            },
        ),
        migrations.CreateModel(
            name='SupplyStatusEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('start', models.DateField(verbose_name='from')),
                ('end', models.DateField(blank=True, help_text='The first day on which this no longer holds.', null=True, verbose_name='until')),
                ('supply', models.CharField(choices=[('choice', 'Alternative supplier'), ('default', 'Default service'), ('early_return', 'Early return')], max_length=20)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='UsagePeriod',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField()),
                ('end', models.DateField()),
                ('month', models.DateField(help_text="The first day of the bill date's month.", verbose_name='billing month')),
                ('kwh', models.DecimalField(decimal_places=3, max_digits=14, verbose_name='kWh')),
                ('kwh_received', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='kWh received')),
                ('kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='kW')),
                ('on_peak_kw', models.DecimalField(blank=True, decimal_places=3, max_digits=14, null=True, validators=[django.core.validators.MinValueValidator(0)], verbose_name='on-peak kW')),
                ('estimated', models.BooleanField(db_default=False, default=False)),
            ],
        ),
        migrations.CreateModel(
            name='UseReview',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('year', models.PositiveSmallIntegerField()),
                ('reason', models.CharField(max_length=300)),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='AccountKeywords',
            fields=[
                ('account', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='keywords', serialize=False, to='members.account')),
                ('words', django.contrib.postgres.search.SearchVectorField()),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='ImportedAccount',
            fields=[
                ('account', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='+', serialize=False, to='members.account')),
                ('rows', models.JSONField()),
            ],
            options={
                'default_permissions': (),
            },
        ),
        migrations.CreateModel(
            name='AccountEvent',
            fields=[
                ('pgh_id', models.AutoField(primary_key=True, serialize=False)),
                ('pgh_created_at', models.DateTimeField(auto_now_add=True)),
                ('pgh_label', models.TextField(help_text='The event label.')),
                ('id', models.BigIntegerField()),
                ('address', models.CharField(max_length=200, verbose_name='street address')),
                ('city', models.CharField(max_length=100)),
                ('state', models.CharField(max_length=30)),
                ('zip', models.CharField(max_length=10, verbose_name='ZIP code')),
                ('number', models.CharField(max_length=30, verbose_name='account number')),
                ('delivery', models.CharField(choices=[('paper', 'By mail'), ('email', 'By email')], default='paper', max_length=10, verbose_name='bills and notices')),
                ('opened', models.DateField()),
                ('pgh_context', models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context')),
                ('pgh_obj', models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.account')),
            ],
            options={
                'abstract': False,
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='circuit',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_circuitevent" ("id", "in_rotation", "load_kw", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "substation") VALUES (OLD."id", OLD."in_rotation", OLD."load_kw", OLD."number", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."substation"); RETURN NULL;', hash='86644aedb40fbcf31f94df5ab0dd931752147223', operation='UPDATE', pgid='pgtrigger_before_edit_update_203fb', table='members_circuit', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='circuit',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_circuitevent" ("id", "in_rotation", "load_kw", "number", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "substation") VALUES (OLD."id", OLD."in_rotation", OLD."load_kw", OLD."number", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."substation"); RETURN NULL;', hash='00f7de12c7bf5854495133b81f100e0736defdd1', operation='DELETE', pgid='pgtrigger_deleted_delete_9e218', table='members_circuit', when='AFTER')),
        ),
        migrations.AddField(
            model_name='circuitevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='circuitevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.circuit'),
        ),
        migrations.AddField(
            model_name='circuitlink',
            name='circuit',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='links', to='members.circuit'),
        ),
        migrations.AddField(
            model_name='circuitlinkevent',
            name='circuit',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to='members.circuit'),
        ),
        migrations.AddField(
            model_name='circuitlinkevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='circuitlinkevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.circuitlink'),
        ),
        migrations.AddField(
            model_name='controlperiod',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='controlperiodevent',
            name='by',
            field=models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', related_query_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='controlperiodevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='controlperiodevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.controlperiod'),
        ),
        migrations.AddConstraint(
            model_name='cooperative',
            constraint=models.CheckConstraint(condition=models.Q(('id', 1)), name='one_cooperative'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='cooperative',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_cooperativeevent" ("address", "city", "id", "logo", "name", "office_hours", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "remit_to", "state", "ways_to_pay", "website", "zip") VALUES (OLD."address", OLD."city", OLD."id", OLD."logo", OLD."name", OLD."office_hours", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."phone", OLD."remit_to", OLD."state", OLD."ways_to_pay", OLD."website", OLD."zip"); RETURN NULL;', hash='316c3550e28cdb4bb53196a7916d0ee4d45d472b', operation='UPDATE', pgid='pgtrigger_before_edit_update_f25a6', table='members_cooperative', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='cooperative',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_cooperativeevent" ("address", "city", "id", "logo", "name", "office_hours", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "phone", "remit_to", "state", "ways_to_pay", "website", "zip") VALUES (OLD."address", OLD."city", OLD."id", OLD."logo", OLD."name", OLD."office_hours", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."phone", OLD."remit_to", OLD."state", OLD."ways_to_pay", OLD."website", OLD."zip"); RETURN NULL;', hash='b72a7da42f4d241c14f9df3c28f8b4824e5fcb6f', operation='DELETE', pgid='pgtrigger_deleted_delete_acd5d', table='members_cooperative', when='AFTER')),
        ),
        migrations.AddField(
            model_name='cooperativeevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='cooperativeevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.cooperative'),
        ),
        migrations.AddConstraint(
            model_name='cycle',
            constraint=models.CheckConstraint(condition=models.Q(('read_day__range', (1, 31))), name='read_day_in_month'),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='cycle',
            trigger=pgtrigger.compiler.Trigger(name='before_edit_update', sql=pgtrigger.compiler.UpsertTriggerSql(condition='WHEN (OLD.* IS DISTINCT FROM NEW.*)', func='INSERT INTO "members_cycleevent" ("id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "read_day") VALUES (OLD."id", _pgh_attach_context(), NOW(), \'before_edit\', OLD."id", OLD."read_day"); RETURN NULL;', hash='5975f0ff58db0fa05004efb66793a438bbf784e3', operation='UPDATE', pgid='pgtrigger_before_edit_update_6ed32', table='members_cycle', when='AFTER')),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name='cycle',
            trigger=pgtrigger.compiler.Trigger(name='deleted_delete', sql=pgtrigger.compiler.UpsertTriggerSql(func='INSERT INTO "members_cycleevent" ("id", "pgh_context_id", "pgh_created_at", "pgh_label", "pgh_obj_id", "read_day") VALUES (OLD."id", _pgh_attach_context(), NOW(), \'deleted\', OLD."id", OLD."read_day"); RETURN NULL;', hash='cc452b5f233da1c57fc8be3aa621303db9e9ffbe', operation='DELETE', pgid='pgtrigger_deleted_delete_0ff2a', table='members_cycle', when='AFTER')),
        ),
        migrations.AddField(
            model_name='cycleevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='cycleevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.cycle'),
        ),
        migrations.AddField(
            model_name='disconnectionevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='disconnectionevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.disconnection'),
        ),
        migrations.AddField(
            model_name='election',
            name='by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='essentialserviceevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='essentialserviceevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.essentialservice'),
        ),
        migrations.AddField(
            model_name='generatorevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='generatorevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.generator'),
        ),
        migrations.AddField(
            model_name='importbatch',
            name='by',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='installationevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='installationevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.installation'),
        ),
        migrations.AddField(
            model_name='installedrole',
            name='group',
            field=models.OneToOneField(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='auth.group'),
        ),
        migrations.AddField(
            model_name='intervaldayevent',
            name='pgh_context',
            field=models.ForeignKey(db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='pghistory.context'),
        ),
        migrations.AddField(
            model_name='intervaldayevent',
            name='pgh_obj',
            field=models.ForeignKey(db_constraint=False, on_delete=django.db.models.deletion.DO_NOTHING, related_name='events', to='members.intervalday'),
        ),
    ]
