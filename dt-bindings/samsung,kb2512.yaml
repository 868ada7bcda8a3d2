# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/samsung,kb2512.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Samsung KB2512 CRT deflection processor

maintainers:
  - The Raster project <maintainers@raster.example>

description: |
  Locks to the sync inputs, and drives a CRT's deflection and B+ converter.

  Four settings can destroy the line output stage or raise the anode voltage:
  the duty cycle, the forced frequency, the free-running frequency and B+. Each
  has one property for its start value and one for its limits, both as register
  codes. A start value must lie within the limits. Without one, the setting
  starts at the code within the limits that is nearest to the default. The limits
  hold even in service mode.

properties:
  compatible:
    const: samsung,kb2512

  reg:
    const: 0x46

  vdd-supply:
    description: The 5 V supply, on which the I2C interface runs.

  vcc-supply:
    description: The 12 V supply. The outputs are off without it.

  hlock-gpios:
    description:
      The HLOCKOUT pin, which signals horizontal lock. The GPIO must be able to
      interrupt on both edges. Its polarity does not matter.
    maxItems: 1

  heartbeat-gpios:
    description:
      An output that toggles at least ten times a second for as long as the tube
      may have power. It triggers a monostable that keeps the 12 V of this chip
      and of the amplifier on for 0.4 to 0.6 s after each rising edge.
    maxItems: 1

  samsung,amplifier:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The KA2504 that drives the same tube. Its node must be enabled, and no
      other KB2512 may name it. The default is the KA2504 on the same I2C bus.

  samsung,h-duty:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The share of each line for which H drive keeps the line transistor off,
      from 60 % at code 0 to 30 % at code 31.
    maximum: 31
    default: 0

  samsung,h-duty-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The limits of samsung,h-duty. H drive starts at the lowest code.
    items:
      - description: the lowest code
        maximum: 31
      - description: the highest code
        maximum: 31

  samsung,forced-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Makes the horizontal oscillator ignore sync, for burn-in tests. 0 is off,
      1 is 2 x F0 and 2 is 3 x F0. The monitor's R0 and C0 set F0.
    maximum: 2
    default: 0

  samsung,forced-frequency-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The limits of samsung,forced-frequency.
    items:
      - description: the lowest code
        maximum: 2
      - description: the highest code
        maximum: 2

  samsung,free-run-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The free-running frequency, from 1.3 F0 at code 0 to 0.8 F0 at code 31.
    maximum: 31
    default: 0

  samsung,free-run-frequency-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The limits of samsung,free-run-frequency.
    items:
      - description: the lowest code
        maximum: 31
      - description: the highest code
        maximum: 31

  samsung,b-plus:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The reference voltage for B+, from 20 % below nominal at code 0 to 20 %
      above at code 127.
    maximum: 127
    default: 64

  samsung,b-plus-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The limits of samsung,b-plus.
    items:
      - description: the lowest code
        maximum: 127
      - description: the highest code
        maximum: 127

  samsung,b-plus-safe:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The highest B+ code that is used while there is no lock, and while H drive
      is off or starting. It must not lie below samsung,b-plus-range. Without
      it, B+ is never lowered, and in a monitor with a chassis node H drive is
      stopped instead. The same holds if this code is not below samsung,b-plus.
    maximum: 127

  samsung,b-plus-slew-rate:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How many codes B+ may rise in a second.
    minimum: 1
    maximum: 1000

  samsung,resync-interval-ms:
    description:
      The time between two rewrites of the chip, at first. With 0 it is
      rewritten only after a failure.
    maximum: 3600000
    default: 100

  samsung,standby-delay-ms:
    description: How long sync must be missing before standby, at first.
    minimum: 500
    maximum: 3600000
    default: 10000

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        deflection@46 {
            compatible = "samsung,kb2512";
            reg = <0x46>;
            vdd-supply = <&logic_5v>;
            vcc-supply = <&deflection_12v>;
            hlock-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            heartbeat-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
            samsung,amplifier = <&amplifier>;
            samsung,h-duty = <10>;
            samsung,h-duty-range = <8 14>;
            samsung,forced-frequency-range = <0 0>;
            samsung,free-run-frequency = <12>;
            samsung,b-plus = <58>;
            samsung,b-plus-range = <20 70>;
            samsung,b-plus-safe = <24>;
            samsung,b-plus-slew-rate = <100>;
        };
    };
