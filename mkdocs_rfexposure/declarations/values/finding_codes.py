"""The codes of findings. Declarations name them to accept one, so they never change."""

from enum import StrEnum


class Code(StrEnum):
    DUTY_WITHOUT_BASIS = "duty-without-basis"
    DUTY_ON_AVERAGE_POWER = "duty-on-average-power"
    MEASURED_ABOVE_TUNE_UP = "measured-above-tune-up"
    UNSCALED_MEASUREMENT = "unscaled-measurement"
    SAR_AT_A_DISTANCE = "sar-at-a-distance"
    OVER_CAP = "over-cap"
    NEAR_FIELD = "near-field"
    BAND_EDGE = "band-edge"
    THIN_MARGIN = "thin-margin"
    OCCUPATIONAL_PORTABLE = "occupational-portable"
    MIXED_PROCEDURES = "mixed-procedures"
    BORROWED_SETTING = "borrowed-setting"
    UNUSED_ANTENNA = "unused-antenna"
    OUTSIDE_GRANT = "outside-grant"
    GROWN_SINCE_FILING = "grown-since-filing"
    UNPUBLISHED_PART = "unpublished-part"
    UNCONFIRMED_FIGURE = "unconfirmed-figure"
    EXCEEDS_FARTHER_OUT = "exceeds-farther-out"
    FIELD_STRENGTH_NEAR_FIELD = "field-strength-near-field"
    DUTY_WITHOUT_PERIOD = "duty-without-period"
    ONE_MILLIWATT_IN_SUM = "one-milliwatt-in-sum"
    OCCUPATIONAL_IN_UNII = "occupational-in-unii"
    ONE_RADIO_OR_TWO = "one-radio-or-two"
