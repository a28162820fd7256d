/* From the boot ROM to C. */
    .syntax unified
    .cpu cortex-m0plus
    .thumb

    .equ SSI, 0x18000000
    .equ SSI_CTRLR0, 0x00
    .equ SSI_CTRLR1, 0x04
    .equ SSI_SSIENR, 0x08
    .equ SSI_BAUDR, 0x14
    .equ SSI_SPI_CTRLR0, 0xF4
    .equ VTOR, 0xE000ED08

/* The second stage. The ROM copies it to RAM, checks the CRC that lut-uf2 puts into its last
 * word, and runs it there. It maps the flash with plain 03h reads, which every chip has. */
    .section .boot2, "ax"
    ldr r3, =SSI
    movs r0, #0
    str r0, [r3, #SSI_SSIENR]
    str r0, [r3, #SSI_CTRLR1]
    movs r0, #4
    str r0, [r3, #SSI_BAUDR]
    ldr r0, =(31 << 16 | 3 << 8)               /* 32-bit frames, EEPROM read mode */
    str r0, [r3, #SSI_CTRLR0]
    ldr r0, =(0x03 << 24 | 2 << 8 | 6 << 2)    /* opcode 03h, of 8 bits; 24 address bits */
    ldr r1, =(SSI + SSI_SPI_CTRLR0)
    str r0, [r1]
    movs r0, #1
    str r0, [r3, #SSI_SSIENR]

    ldr r0, =flash_vectors
    ldr r1, =VTOR
    str r0, [r1]
    ldmia r0, {r0, r1}
    msr msp, r0
    bx r1
    .ltorg
    .org 256

    .section .flash_start, "ax"
flash_vectors:
    .word lut_stack_top
    .word lut_rp2040_reset
    .word hang
    .word hang

    .thumb_func
hang:
    b hang

    .global lut_rp2040_reset
    .thumb_func
lut_rp2040_reset:
    ldr r0, =lut_image_load
    ldr r1, =lut_image_start
    ldr r2, =lut_image_end
1:  ldmia r0!, {r3}
    stmia r1!, {r3}
    cmp r1, r2
    blo 1b

    ldr r1, =lut_bss_start
    ldr r2, =lut_bss_end
    movs r3, #0
2:  stmia r1!, {r3}
    cmp r1, r2
    blo 2b

    ldr r0, =lut_image_start                   /* the vectors come first in it */
    ldr r1, =VTOR
    str r0, [r1]
    dsb
    isb
    ldr r0, =lut_rp2040_main
    bx r0

/* The compiler may call these two even in freestanding code, for small structures. */
    .text
    .global memset
1:  strb r1, [r0, r2]
    .thumb_func
memset:
    subs r2, #1
    bcs 1b
    bx lr

    .global memcpy
1:  ldrb r3, [r1, r2]
    strb r3, [r0, r2]
    .thumb_func
memcpy:
    subs r2, #1
    bcs 1b
    bx lr
