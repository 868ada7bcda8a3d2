# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/samsung,ka2504.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Samsung KA2504 and S1D2504A01 RGB video amplifiers

maintainers:
  - The Raster project <maintainers@raster.example>

description:
  Sets a CRT's contrast, brightness, gains and cut-offs. The chip cannot be
  read, and its I2C clock must not exceed 200 kHz.

properties:
  compatible:
    oneOf:
      - const: samsung,ka2504
      - items:
          - const: samsung,s1d2504a01
          - const: samsung,ka2504

  reg:
    const: 0x6e

  vcc-supply:
    description: The 12 V supply.

  samsung,resync-interval-ms:
    description:
      The time between two rewrites of the chip, at first. With 0 it is
      rewritten only after a failure.
    maximum: 3600000
    default: 100

  samsung,single-writes:
    type: boolean
    description:
      Send only one register in each I2C transfer. This is for a chip that does
      not accept several pairs of a sub-address and its data in one transfer.

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;
        clock-frequency = <100000>;

        amplifier@6e {
            compatible = "samsung,s1d2504a01", "samsung,ka2504";
            reg = <0x6e>;
            vcc-supply = <&video_12v>;
        };
    };
