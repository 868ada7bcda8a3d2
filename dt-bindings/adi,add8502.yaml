# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/adi,add8502.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Analog Devices ADD8502 TFT grayscale generator

maintainers:
  - The Raster project <maintainers@raster.example>

description:
  Two 10-bit DACs set the ends of a resistor string, whose taps give a TFT
  panel's grayscale levels. Every GPIO is optional, because the panel's timing
  controller drives some of the pins, and a board may tie the others to a fixed
  level.

properties:
  compatible:
    const: adi,add8502

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 10000000

  vl-supply:
    description: The logic supply.

  vdd-supply:
    description:
      The analog supply. The output levels are proportional to its voltage,
      which is taken to be 5 V if this property is absent.

  psk-gpios:
    description: PSK, which shuts the chip down. Active low.
    maxItems: 1

  gs1-gpios:
    description:
      GS1. While both GS1 and GS2 are high, the outputs V1 to V3 are off. Active
      high.
    maxItems: 1

  gs2-gpios:
    description: GS2, which works together with GS1. Active high.
    maxItems: 1

  rev1-gpios:
    description:
      REV1. While CM is high, it connects COM to VDD when high, and to GND when
      low. Active high.
    maxItems: 1

  rev2-gpios:
    description:
      REV2, which selects the positive levels when high, and the negative levels
      when low. Active high.
    maxItems: 1

  cm-gpios:
    description:
      CM, which connects COM to VDD or GND when high, and to COM_M when low.
      Active high.
    maxItems: 1

  cv4-gpios:
    description:
      CV4, which makes V4 carry its own level when high, and the voltage of COM
      when low. Active high.
    maxItems: 1

  panel:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The panel whose levels the chip makes. The chip is shut down before the
      panel loses power, and woken once the panel has power again.

  adi,upper-dac:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The code at which DAC A starts. With the wrong codes, a panel has a DC
      voltage across its glass.
    maximum: 1023
    default: 943

  adi,lower-dac:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The code at which DAC B starts.
    maximum: 1023
    default: 40

  adi,resync-interval-ms:
    description:
      The time between two rewrites of the chip, at first. With 0 it is
      rewritten only after a failure.
    maximum: 3600000
    default: 1000

  adi,positive-taps:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The positions of the taps for VP0 to VP4 on the resistor string, from 0 at
      DAC B to 512 at DAC A. The defaults are those of the chip's -000 mask
      version.
    minItems: 5
    maxItems: 5
    items:
      maximum: 512

  adi,negative-taps:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The positions of the taps for VN0 to VN4 on the resistor string, from 0 at
      DAC B to 512 at DAC A. The defaults are those of the chip's -000 mask
      version.
    minItems: 5
    maxItems: 5
    items:
      maximum: 512

required:
  - compatible
  - reg

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        dac@0 {
            compatible = "adi,add8502";
            reg = <0>;
            spi-max-frequency = <10000000>;
            vl-supply = <&panel_3v3>;
            vdd-supply = <&panel_5v>;
            psk-gpios = <&gpio 22 GPIO_ACTIVE_LOW>;
            gs1-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
            gs2-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            panel = <&panel>;
            adi,upper-dac = <860>;
            adi,lower-dac = <82>;
            adi,positive-taps = <440 280 200 140 8>;
            adi,negative-taps = <40 220 300 360 500>;
        };
    };
