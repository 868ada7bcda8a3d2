# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/raster,crt-chassis.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: CRT monitor chassis

maintainers:
  - The Raster project <maintainers@raster.example>

description: |
  The parts of a CRT monitor that its microcontroller handled in addition to the
  deflection processor and the video amplifier: the sync inputs, the
  S-correction capacitors, width, rotation and the degauss coil. Every part is
  optional.

  While this node is enabled and its driver is not bound, the deflection
  processor's driver keeps H drive off.

properties:
  compatible:
    const: raster,crt-chassis

  raster,deflection:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The KB2512 of the same monitor.

  hsync-gpios:
    description:
      Horizontal sync, after a frequency divider. The GPIO must interrupt the
      processor directly, so it cannot be on an expander. Only rising edges are
      used.
    maxItems: 1

  raster,hsync-divider:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The number by which the divider in front of hsync-gpios divides the line
      rate. The highest line rate divided by this must be at least 200 Hz.
    minimum: 32
    maximum: 256

  vsync-gpios:
    description:
      Vertical sync, of either polarity. The GPIO must interrupt the processor
      directly, so it cannot be on an expander.
    maxItems: 1

  raster,line-rate-range-hz:
    description:
      The line rates that the line output stage survives. The limits are
      enforced only if hsync-gpios is given.
    items:
      - items:
          - description: the lowest rate
            minimum: 10000
            maximum: 200000
          - description: the highest rate
            minimum: 10000
            maximum: 200000

  raster,frame-rate-range-hz:
    description:
      The frame rates that the vertical output stage survives. The limits are
      enforced only if vsync-gpios is given. Each field of an interlaced signal
      counts as a frame.
    items:
      - items:
          - description: the lowest rate
            minimum: 30
            maximum: 500
          - description: the highest rate
            minimum: 30
            maximum: 500

  s-capacitor-gpios:
    description:
      The S-capacitor switches. An active GPIO puts its capacitor in circuit.
    minItems: 1
    maxItems: 8

  raster,s-capacitor-bands:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    description:
      Which S-capacitors to use in each band of line rates, in rising order of
      line rate. The first band also covers all rates below it.
    minItems: 1
    maxItems: 16
    items:
      items:
        - description: the band's lowest line rate, in Hz
          maximum: 250000
        - description: a mask of the band's active switches; bit 0 is the first GPIO
          maximum: 255

  pwms:
    minItems: 1
    maxItems: 2

  pwm-names:
    minItems: 1
    maxItems: 2
    items:
      enum: [ h-size, rotation ]

  raster,h-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The code at which the width starts. 255 is a duty cycle of 100 %.
    maximum: 255
    default: 128

  raster,h-size-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The limits of the width. raster,h-size must lie within them.
    items:
      - description: the lowest code
        maximum: 255
      - description: the highest code
        maximum: 255

  raster,rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The code at which the rotation starts. 255 is a duty cycle of 100 %.
    maximum: 255
    default: 128

  raster,rotation-range:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The limits of the rotation. raster,rotation must lie within them.
    items:
      - description: the lowest code
        maximum: 255
      - description: the highest code
        maximum: 255

  degauss-gpios:
    description: The degauss coil's relay.
    maxItems: 1

  raster,degauss-ms:
    description: The length of a degauss pulse.
    minimum: 1
    maximum: 30000

  raster,degauss-cooling-ms:
    description:
      The least time from the end of one degauss pulse to the start of the next.
    minimum: 1
    maximum: 3600000

dependencies:
  hsync-gpios: [ 'raster,hsync-divider' ]
  s-capacitor-gpios: [ hsync-gpios, 'raster,s-capacitor-bands' ]
  raster,s-capacitor-bands: [ s-capacitor-gpios ]
  pwms: [ pwm-names ]
  degauss-gpios: [ 'raster,degauss-ms', 'raster,degauss-cooling-ms' ]

required:
  - compatible
  - raster,deflection

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    chassis {
        compatible = "raster,crt-chassis";
        raster,deflection = <&deflection>;
        hsync-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        vsync-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        raster,hsync-divider = <64>;
        raster,line-rate-range-hz = <30000 71000>;
        raster,frame-rate-range-hz = <50 160>;
        s-capacitor-gpios = <&expander 0 GPIO_ACTIVE_HIGH>,
                            <&expander 1 GPIO_ACTIVE_HIGH>;
        raster,s-capacitor-bands = <30000 3>, <36000 1>, <52000 0>;
        pwms = <&pwm 0 983040>;
        pwm-names = "h-size";
        raster,h-size-range = <40 220>;
        degauss-gpios = <&expander 7 GPIO_ACTIVE_HIGH>;
        raster,degauss-ms = <3000>;
        raster,degauss-cooling-ms = <900000>;
    };
