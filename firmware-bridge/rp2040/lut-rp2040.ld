MEMORY
{
    FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 2M
    RAM (rwx) : ORIGIN = 0x20000000, LENGTH = 256K
}

ENTRY(lut_rp2040_reset)

SECTIONS
{
    .boot : {
        KEEP(*(.boot2))
        KEEP(*(.flash_start))
        . = ALIGN(4);
    } > FLASH

    .image : ALIGN(4) {
        lut_image_start = .;
        KEEP(*(.vectors))
        *(.text*)
        *(.rodata*)
        *(.data*)
        . = ALIGN(4);
        lut_image_end = .;
    } > RAM AT > FLASH
    lut_image_load = LOADADDR(.image);

    .bss (NOLOAD) : ALIGN(4) {
        lut_bss_start = .;
        *(.bss*)
        *(COMMON)
        . = ALIGN(4);
        lut_bss_end = .;
    } > RAM

    lut_stack_top = ORIGIN(RAM) + LENGTH(RAM);

    /DISCARD/ : { *(.ARM.exidx*) }
}
