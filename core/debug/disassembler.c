#include "debug/disassembler.h"

#include "bus/registers.h"
#include "debug/io_registers.h"

// An opcode's octal digits are a block, a row and a column. Each table here is [column], with the
// eight rows between bars, or one form for all. A capital stands for an operand:
//   R  the row's register      N  a byte        W  a word        M  a word that is an address
//   H  an address in FF00-FFFF    E  a signed byte    J  a relative jump's target
static const char *const BLOCK_0[] = {
    "nop|ld [M],sp|stop|jr J|jr nz,J|jr z,J|jr nc,J|jr c,J",
    "ld bc,W|add hl,bc|ld de,W|add hl,de|ld hl,W|add hl,hl|ld sp,W|add hl,sp",
    "ld [bc],a|ld a,[bc]|ld [de],a|ld a,[de]|ld [hl+],a|ld a,[hl+]|ld [hl-],a|ld a,[hl-]",
    "inc bc|dec bc|inc de|dec de|inc hl|dec hl|inc sp|dec sp",
    "inc R",
    "dec R",
    "ld R,N",
    "rlca|rrca|rla|rra|daa|cpl|scf|ccf",
};
static const char *const BLOCK_3[] = {
    "ret nz|ret z|ret nc|ret c|ldh [H],a|add sp,E|ldh a,[H]|ld hl,sp+E",
    "pop bc|ret|pop de|reti|pop hl|jp hl|pop af|ld sp,hl",
    "jp nz,W|jp z,W|jp nc,W|jp c,W|ldh [c],a|ld [M],a|ldh a,[c]|ld a,[M]",
    "jp W||||||di|ei",
    "call nz,W|call z,W|call nc,W|call c,W||||",
    "push bc|call W|push de||push hl||push af|",
    "add a,N|adc a,N|sub a,N|sbc a,N|and a,N|xor a,N|or a,N|cp a,N",
    "rst $00|rst $08|rst $10|rst $18|rst $20|rst $28|rst $30|rst $38",
};
static const char *const REGISTERS[] = {"b", "c", "d", "e", "h", "l", "[hl]", "a"};
static const char *const ARITHMETIC[] = {"add", "adc", "sub", "sbc", "and", "xor", "or", "cp"};
static const char *const SHIFTS[] = {"rlc", "rrc", "rl", "rr", "sla", "sra", "swap", "srl"};
static const char *const BIT_OPERATIONS[] = {"", "bit", "res", "set"};

enum { PREFIX = 0xCB, HALT = 0x76, STOP = 0x10 };

static Slice form_of(uint8_t opcode) {
  Slice rows = slice_of((opcode >> 6 ? BLOCK_3 : BLOCK_0)[opcode & 7]);
  if (!slice_has(rows, '|')) return rows;
  for (int row = opcode >> 3 & 7; row > 0; row--) take_until(&rows, '|');
  return take_until(&rows, '|');
}

static void write_address(uint16_t address, bool accessed, const AddressNames *names, Text *text) {
  const IoRegister *io = accessed ? io_register_at(address) : NULL;
  if (io)
    text_add(text, io->name);
  else if (!names || !names->write(names->context, address, text))
    text_format(text, "$%04X", address);
}

static Instruction fill_in(Slice form, const uint8_t *bytes, uint16_t address,
                           const AddressNames *names, Text *text) {
  Instruction instruction = {bytes[0] == STOP && !bytes[1] ? 2 : 1, -1};
  for (const char *at = form.at; at < form.end; at++) {
    int offset = bytes[1] < 0x80 ? bytes[1] : bytes[1] - 0x100;
    switch (*at) {
    case 'R': text_add(text, REGISTERS[bytes[0] >> 3 & 7]); continue;
    case 'N': text_format(text, "$%02X", bytes[1]); break;
    case 'E': text_format(text, "%d", offset); break;
    case 'H': instruction.target = MAP_IO | bytes[1]; break;
    case 'J': instruction.target = (uint16_t)(address + 2 + offset); break;
    case 'M':
    case 'W': instruction.target = bytes[2] << 8 | bytes[1]; break;
    default:
      if (at[0] != '+' || at[1] != 'E' || offset >= 0) text_add_char(text, *at);
      continue;
    }
    instruction.length = *at == 'M' || *at == 'W' ? 3 : 2;
    if (instruction.target < 0) continue;
    // A small number that is loaded into a register pair is rarely an address.
    bool is_count = *at == 'W' && bytes[0] >> 6 == 0 && instruction.target < 0x150;
    write_address(instruction.target, *at == 'M' || *at == 'H', is_count ? NULL : names, text);
    if (is_count) instruction.target = -1;
  }
  return instruction;
}

Instruction disassemble(const uint8_t *bytes, uint16_t address, const AddressNames *names,
                        Text *text) {
  bool prefixed = bytes[0] == PREFIX;
  unsigned opcode = bytes[prefixed], block = opcode >> 6, row = opcode >> 3 & 7;
  const char *operand = REGISTERS[opcode & 7];
  if (prefixed && block == 0)
    text_format(text, "%s %s", SHIFTS[row], operand);
  else if (prefixed)
    text_format(text, "%s %u,%s", BIT_OPERATIONS[block], row, operand);
  else if (opcode == HALT)
    text_add(text, "halt");
  else if (block == 1)
    text_format(text, "ld %s,%s", REGISTERS[row], operand);
  else if (block == 2)
    text_format(text, "%s a,%s", ARITHMETIC[row], operand);
  else if (slice_size(form_of(opcode)))
    return fill_in(form_of(opcode), bytes, address, names, text);
  else
    text_format(text, "db $%02X", opcode);
  return (Instruction){1 + prefixed, -1};
}
