#include "aot/atlas/operation.hpp"

#include <optional>

namespace aot::atlas {

Signature signature_of(Operation operation, Kind type) {
  using enum Operation;
  constexpr Kind kIndex = Kind::UInt64;
  switch (operation) {
    case Nothing:
    case LoadConstant:
    case LoadSlot:
    case Call:
    case CallIndirect:
    case CallBuiltin:
    case CallForeign:
    case Jump:
    case ReturnUnit:
    case Halt: break;
    case Pop:
    case Duplicate:
    case StoreSlot:
    case Return: return {{kAnyValue}, std::nullopt};
    case Swap: return {{kAnyValue, kAnyValue}, std::nullopt};
    case SlotAddress: return {{}, Kind::Reference};
    case NewArray: return {{kIndex}, Kind::Array};
    case LoadElement: return {{kIndex, Kind::Array}, std::nullopt};
    case StoreElement: return {{kIndex, Kind::Array, kAnyValue}, std::nullopt};
    case ElementAddress: return {{kIndex, Kind::Array}, Kind::Reference};
    case NewStruct: return {{}, Kind::Struct};
    case LoadField: return {{Kind::Struct}, std::nullopt};
    case StoreField: return {{Kind::Struct, kAnyValue}, std::nullopt};
    case FieldAddress: return {{Kind::Struct}, Kind::Reference};
    case LoadIndirect: return {{Kind::Reference}, std::nullopt};
    case StoreIndirect: return {{Kind::Reference, kAnyValue}, std::nullopt};
    case LoadChar: return {{kIndex, Kind::String}, Kind::Char};
    case StoreChar: return {{kIndex, Kind::String, Kind::Char}, std::nullopt};
    case CloneString: return {{Kind::String}, Kind::String};
    case Add:
    case Subtract:
    case Multiply:
    case Divide:
    case Modulo:
    case And:
    case Or:
    case Xor:
    case ShiftLeft:
    case ShiftRight: return {{type, type}, type};
    case Negate:
    case Increment:
    case Decrement:
    case Not: return {{type}, type};
    case Equal:
    case NotEqual:
    case Less:
    case LessOrEqual:
    case Greater:
    case GreaterOrEqual: return {{type, type}, Kind::Bool};
    case Cast: return {{kAnyValue}, type};
    case JumpIfZero: return {{Kind::Bool}, std::nullopt};
  }
  return {{}, std::nullopt};
}

uint32_t push_count(Operation operation) {
  using enum Operation;
  switch (operation) {
    case Duplicate:
    case Swap: return 2;
    case Nothing:
    case Pop:
    case StoreSlot:
    case StoreElement:
    case StoreField:
    case StoreIndirect:
    case StoreChar: return 0;
    default: return ends_block(operation) ? 0 : 1;
  }
}

}  // namespace aot::atlas
