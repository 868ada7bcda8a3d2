# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/adi,add8502.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Analog Devices ADD8502 TFT grayscale generator

maintainers:
  - The Raster project <maintainers@raster.example>

description:
  Two 10-bit DACs span a resistor string, whose taps give a panel's grayscale
  levels. Every pin is optional, since a running panel's timing controller
  drives some and a board may strap the others.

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
    description: The analog supply, which the levels follow. 5 V is assumed without it.

  psk-gpios:
    description: PSK, which shuts the chip down. Active low.
    maxItems: 1

  gs1-gpios:
    description: GS1, which with GS2 switches the middle buffers off. Active high.
    maxItems: 1

  gs2-gpios:
    description: GS2. Active high.
    maxItems: 1

  rev1-gpios:
    description: REV1, which picks the rail for COM. Active high.
    maxItems: 1

  rev2-gpios:
    description: REV2, which picks the positive or the negative levels. Active high.
    maxItems: 1

  cm-gpios:
    description: CM, which takes COM from a rail and not from COM_M. Active high.
    maxItems: 1

  cv4-gpios:
    description: CV4, which takes V4 from the string and not from COM. Active high.
    maxItems: 1

  adi,positive-taps:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Where the mask taps the resistor string for VP0 to VP4, in steps of 1/512
      from DAC B up to DAC A. The default is the -000 mask.
    minItems: 5
    maxItems: 5
    items:
      maximum: 512

  adi,negative-taps:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Where the mask taps the resistor string for VN0 to VN4, in steps of 1/512
      from DAC B up to DAC A. The default is the -000 mask.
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
            adi,positive-taps = <440 280 200 140 8>;
            adi,negative-taps = <40 220 300 360 500>;
        };
    };
