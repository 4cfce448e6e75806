unit Lists;

interface

type
  generic TList<T; const N: Integer> = class(specialize TBase<T>)
    generic class function Make<U>(constref Seed: U): specialize TList<U, 2>; static;
  end;
  TBits = bitpacked array[0..7] of Boolean;
  TLevel = (Low := 1, High := &17);
  TVisit = procedure(Item: Pointer) is nested;
  TOld = procedure of object; deprecated;
  TByteHelper = type helper for Byte
    const Most = 255;
  public
    class function Parse(Text: PChar): Byte; static;
  end;
  TPoint = object(TBase)
    Count: Integer; static;
  end;
  NSShape = objcclass external name 'NSShape' (NSObject)
    procedure draw; message 'draw';
  end;

const
  Table: array[0..1] of Byte = (1, 2); cvar; public;

var
  errno: Integer; cvar; external;
  Counter: Integer; public name 'counter';

property Level: TLevel read GetLevel write SetLevel;

operator + (const A, B: TPoint) Sum: TPoint;
operator := (Value: Integer): TPoint; inline;
operator ** (A, B: TPoint): TPoint;
function printf(Form: PChar): Integer; cdecl; varargs; external 'c';
function Open(Name: PChar location 'd1'): Integer; syscall DosBase 30;

implementation

procedure Done; [public, alias: 'DONE'] compilerproc;
begin
  Counter += 1 << 2 >> 1;
  List := specialize TList<Byte, 4>.specialize Make<Word>(2 ** 3);
  case Name of
    'a': Odd := Left >< Right;
    otherwise Stop;
  end;
  asm
    movl $1, %eax
  end ['eax'];
end;

initialization
  Counter := 0;
finalization
end.
