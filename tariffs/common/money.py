"""The one place where amounts are rounded, and how they are written for people."""

from decimal import ROUND_HALF_UP, Decimal

ZERO = Decimal("0.00")
CENT = Decimal("0.01")
_THOUSANDTH = Decimal("0.001")


def cents(amount: Decimal) -> Decimal:
    """Round half away from zero. Adding zero turns -0.00 into 0.00."""
    return amount.quantize(CENT, ROUND_HALF_UP) + ZERO


def thousandths(quantity: Decimal) -> Decimal:
    """Round a derived kWh or kW figure, half away from zero."""
    return quantity.quantize(_THOUSANDTH, ROUND_HALF_UP) + ZERO


def dollars(amount: Decimal) -> str:
    return f"-${-amount:,.2f}" if amount < 0 else f"${amount:,.2f}"


def price(rate: Decimal) -> str:
    """A unit price with all its decimals and at least two: $12.00, -$0.00558."""
    exact = abs(rate).normalize()
    digits = f"{exact:,.2f}" if exact == cents(exact) else f"{exact:,f}"
    return f"-${digits}" if rate < 0 else f"${digits}"


def figure(quantity: Decimal) -> str:
    """A quantity without trailing zeros: 1,565 or 187.6."""
    return f"{quantity.normalize():,f}"
