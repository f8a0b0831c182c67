// The contract between compiled code and the runtime: the layouts they share and the calls
// between them.
//
// Object arguments are borrowed and never null unless said otherwise; object results are owned by
// the caller. No call takes a source location: a trap finds it from the return address.
#pragma once

#include <cstdint>

namespace runtime {

// Values ------------------------------------------------------------------------------------------

enum class Kind : uint8_t {
  Unit,
  Int8,
  Int16,
  Int32,
  Int64,
  UInt8,
  UInt16,
  UInt32,
  UInt64,
  Float32,
  Float64,
  Bool,
  Char,
  Whole,          // An untyped whole number, 0 to 2^64 - 1.
  NegativeWhole,  // An untyped whole number, -2^63 to -1.
  Function,       // The function's index, plus its argument count times 2^32.
  ExternPtr,
  String,
  Array,
  Struct,
  Reference,
};
inline constexpr unsigned kKindCount = static_cast<unsigned>(Kind::Reference) + 1;
inline constexpr unsigned kArgumentCountShift = 32;  // In a Function's bits.

constexpr bool is_float(Kind kind) {
  return kind == Kind::Float32 || kind == Kind::Float64;
}

// Whether an operation can read it as a number.
constexpr bool is_number(Kind kind) {
  return kind < Kind::Function;
}

struct Object;

// Signed integers are sign-extended in `bits` and everything else zero-extended; unit is zero.
struct Scalar {
  uint64_t bits;
  Kind kind;
};

// A value has three parts, which calls pass as three arguments:
//   object  bits      kind
//   null    anything  the scalar's kind    a scalar
//   set     zero      ignored              a string, array or struct, as its header says
//   set     not zero  ignored              a reference to the cell `bits` bytes into the object
struct Value {
  Object* object;
  uint64_t bits;
  Kind kind;
};

// Which parts of a value a field or element stores. They lie in this order, without padding, and
// all zero bytes mean unit. A part that is not stored is null, zero, or `implied_kind`.
struct CellFormat {
  bool has_object;
  uint8_t bits_size;  // 0, 1, 2, 4 or 8.
  bool bits_signed;
  bool has_kind;
  Kind implied_kind;

  constexpr uint32_t bits_offset() const { return has_object ? 8 : 0; }
  constexpr uint32_t kind_offset() const { return bits_offset() + bits_size; }
  constexpr uint32_t size() const { return kind_offset() + (has_kind ? 1 : 0); }
};

// Objects -----------------------------------------------------------------------------------------

enum class ObjectKind : uint8_t { String, Array, Struct, WideText };

// From its lowest bit, a header holds the ObjectKind (2 bits), the runtime's own marks (2), an
// index into atlas_layouts (22; unused for text), and the number of references minus one. So a
// release is one subtraction, which borrows when the object dies.
inline constexpr uint64_t kObjectKindMask = 3;
inline constexpr unsigned kLayoutShift = 4;
inline constexpr unsigned kCountShift = 26;
inline constexpr uint64_t kCountUnit = uint64_t{1} << kCountShift;
inline constexpr uint32_t kMaxLayouts = uint32_t{1} << 20;
static_assert(uint64_t{kMaxLayouts} << kLayoutShift <= kCountUnit);
// Objects in the executable's data start with a count that never runs out.
inline constexpr uint64_t kImmortalCount = uint64_t{1} << 62;

constexpr uint64_t make_header(ObjectKind kind, uint32_t layout = 0) {
  return static_cast<uint64_t>(kind) | uint64_t{layout} << kLayoutShift;
}

// A struct's fields follow the header. A local whose address is taken is a struct of one field.
struct Object {
  uint64_t header;
};

// The elements follow.
struct Array {
  uint64_t header;
  uint64_t length;
};

// `length` char32_t follow.
struct WideText {
  uint64_t header;
  uint64_t length;
  uint64_t utf8_size;
};

// `length` bytes follow. They are the text, all ASCII, unless `wide` is set.
struct String {
  uint64_t header;
  uint64_t length;  // In code points; it never changes.
  WideText* wide;
};

struct Field {
  uint32_t offset;
  CellFormat format;
};

struct Layout {
  const Field* fields;             // Of a struct, by field number.
  const uint32_t* object_offsets;  // Of a struct's fields that have an object part.
  uint32_t field_count;
  uint32_t object_count;
  uint32_t size;  // Of a whole struct, or of one element of an array.
  CellFormat element;
  bool may_be_in_cycle;
};

// No object is larger, so that sizes cannot overflow.
inline constexpr uint64_t kMaxObjectSize = uint64_t{1} << 46;

// Compiled code allocates up to kMaxInlineSize bytes itself. It rounds the size up to a multiple of
// kSizeGranule, and to kMinObjectSize, and pops atlas_free_lists[size / kSizeGranule].
inline constexpr uint32_t kSizeGranule = 8;
inline constexpr uint32_t kMinObjectSize = 16;
inline constexpr uint32_t kMaxInlineSize = 256;

struct FreeBlock {
  uint64_t header;
  FreeBlock* next;
};

// The program -------------------------------------------------------------------------------------

inline constexpr uint32_t kNoPlace = UINT32_MAX;

struct Place {
  uint32_t function_name;  // Offset of a NUL-terminated name in ProgramInfo::names.
  uint32_t line;           // In the listing, or 0 for a module without lines.
  uint32_t instruction;
  uint32_t inlined_at;  // Index of the caller's place, or kNoPlace.
};

struct CallSite {
  uint32_t return_offset;  // From ProgramInfo::code.
  uint32_t place;
  uint32_t frame_size;  // From the slot of this call's return address to that of the caller's.
};

struct ProgramInfo {
  const uint8_t* code;
  const CallSite* call_sites;  // Ascending.
  const Place* places;
  const char* names;
  uint32_t code_size;
  uint32_t call_site_count;
  bool check_heap;
  bool print_backtrace;
};

inline constexpr int kTrapStatus = 70;
inline constexpr uint32_t kStackGuardSize = uint32_t{1} << 20;

// What an instruction needed, when it got something else.
enum class Expected : uint8_t { Number, String, Array, Struct, Reference, Function, ExternPtr };

extern "C" {

// Defined by compiled code. The result is the exit status. A frame larger than kStackGuardSize
// must touch its pages in order, at least that often.
int64_t atlas_main();
extern const ProgramInfo atlas_program_info;
extern const Layout atlas_layouts[];
extern const bool atlas_may_form_cycles;

// The heap. Allocation may collect cycles, so every live object must be counted or reachable from
// one that is.
extern FreeBlock* atlas_free_lists[kMaxInlineSize / kSizeGranule + 1];
Object* atlas_allocate(uint64_t size, uint64_t header);  // Zero after the header.
Object* atlas_copy(Object* object_or_null);              // Shallow.
// These two take and return r11, accept any stack alignment, and change no other register.
void atlas_refill_stub();   // A rounded size whose free list is empty -> an uninitialised block.
void atlas_destroy_stub();  // An object whose count has just run out.

// Ends the program without looking for leaks, since frames may still hold counts.
[[noreturn]] void atlas_exit(int64_t status);

[[noreturn]] void atlas_trap_index(uint64_t index, uint64_t length);
[[noreturn]] void atlas_trap_division_by_zero(uint64_t dividend, Kind kind);
[[noreturn]] void atlas_trap_overflow(int64_t dividend, int64_t divisor);
// `null reference` for unit in place of a string, array, struct or reference; else `type mismatch`.
[[noreturn]] void atlas_trap_operand(Expected expected, Object* object, uint64_t bits, Kind kind);
[[noreturn]] void atlas_trap_argument_count(uint64_t function, uint64_t given);
[[noreturn]] void atlas_trap_cast(uint64_t bits, Kind kind, Kind target);
[[noreturn]] void atlas_trap_array_length(uint64_t length);
[[noreturn]] void atlas_trap_stack_overflow();
void atlas_check_field(Object* structure, uint64_t field);

// The parts of the first value that is not a reference, in a chain that starts at this cell. A
// chain without an end traps.
Object* atlas_referent_object(Object* owner, uint64_t offset);
Scalar atlas_referent_scalar(Object* owner, uint64_t offset);
// The value's string, array or struct. Null for a scalar or a reference.
Object* atlas_unless_reference(Object* object_or_null, uint64_t bits);

// The value is not a reference.
uint64_t atlas_cast(Object* object, uint64_t bits, Kind kind, Kind target);
// The same for any target but the floats, whose parser is large enough to be worth leaving out.
uint64_t atlas_cast_to_integer(Object* object, uint64_t bits, Kind kind, Kind target);
String* atlas_cast_to_string(Object* object, uint64_t bits, Kind kind);

void atlas_print_value(Object* object, uint64_t bits, Kind kind);
void atlas_print_signed(int64_t number);
void atlas_print_unsigned(uint64_t number);
void atlas_print_string(String* text);
void atlas_print_newline();
String* atlas_input();

// The index is in bounds. Only `wide` and the text change.
void atlas_string_store(String* text, uint64_t index, uint64_t code_point);
String* atlas_concatenate(String* left, String* right);
int64_t atlas_compare_strings(String* left, String* right);  // -1, 0 or 1.
String* atlas_trim(String* text);
String* atlas_to_upper(String* text);
String* atlas_to_lower(String* text);
// `header` is that of the new array or struct, whose layout can hold what the call puts there.
Array* atlas_split(String* text, String* separator, uint64_t header);
Array* atlas_to_chars(String* text, uint64_t header);
String* atlas_from_chars(Array* chars);
Array* atlas_slice(Array* array, uint64_t from, uint64_t to);

double atlas_sin(double x);
double atlas_cos(double x);
double atlas_fmod(double dividend, double divisor);
int64_t atlas_round(double x);
int64_t atlas_random(int64_t low, int64_t high);

String* atlas_read_file(String* path);
void atlas_write_file(String* path, String* text);
int64_t atlas_file_exists(String* path);
void atlas_remove_file(String* path);
Array* atlas_read_dir(String* path, uint64_t header);

Object* atlas_now(uint64_t header);
void atlas_sleep(int64_t seconds, int64_t nanoseconds);
String* atlas_format_time(int64_t seconds, String* format);
String* atlas_format_time_iso(int64_t seconds);

// Keeps the program's output in order with what C code writes to stdout.
void atlas_before_foreign_call();
char* atlas_to_c_string(String* text);
void atlas_free_c_string(char* text);
String* atlas_from_c_string(const char* text);  // Null, and so unit, for a null pointer.

}  // extern "C"

}  // namespace runtime
