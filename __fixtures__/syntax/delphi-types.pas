unit Shop.Types deprecated 'Use Shop.Model';

interface

uses
  System.SysUtils, Generics.Collections;

resourcestring
  SHello = 'Hello'#13#10^M'again';

const
  Million = 1_000_000 platform;
  Mask = $FF_00 or %1010_1010;
  Origin: TPoint = (X: 0; Y: -1);
  Grid: array[0..1, Boolean] of Byte = ((1, 2), (3, 4));
  Sum: Integer = (1 + 2) * 3;
  Letters: set of AnsiChar = ['a'..'z', ^C];

type
  TColour = (Red, Green = 5, Blue);
  TSmall = Low(Byte)..Ord('a') + 1;
  TControl = ^A..^Z;
  TLatin = type AnsiString(1252);
  TName = string[40];
  PItem = ^TItem;
  TRecords = file of TItem;
  TNotify = procedure(Sender: TObject) of object stdcall;
  TMapper<A, B> = reference to function(const [Ref] Item: A): B;
  TShape = class;
  TShapeClass = class of TShape;
  EShop = class(Exception);

  TItem = packed record
    &Type, Größe: Integer;
    case Tag: Byte of
      0, 1..3: (Whole: Int64);
      4: (case Boolean of True: (Low, High: Integer));
  end align 8;

  TManaged = record
    class operator Initialize(out Dest: TManaged);
    class operator Assign(var Dest: TManaged; const [Ref] Source: TManaged);
    class operator In(A: Byte; const B: TManaged): Boolean; inline;
  end;

  IStore<T> = interface(IInterface)
    ['{11111111-2222-3333-4444-555555555555}']
    function Get(Index: Integer): T; safecall;
    property Items[Index: Integer]: T read Get; default;
  end;

  IAuto = dispinterface
    property Count: Integer readonly dispid 1;
    procedure Clear; dispid -2;
  end;

  [Table('shapes'), Cached]
  TShape = class abstract(TInterfacedObject, IStore<Integer>)
  strict private
    const Limit = 4;
  public
    type TSide = (Left, Right);
    class var Count: Integer;
    var [Weak] FOwner: TObject;
    Index, Name, Read, Message, Static: string;
    function IStore<Integer>.Get = Fetch;
    class constructor Start;
    procedure Paint(var Msg: TMessage); message WM_USER + 1;
    procedure Fail; virtual; noreturn; deprecated;
    function Find<K: class, constructor; V: record>(Keys: array of const; Depth: Integer = 0): TList<TList<V>>; overload;
    class property Total: Integer read Count;
    property Store: IStore<Integer> read FStore implements IStore<Integer>;
  published
    property Width: Integer index 2 read Size.X write SetSize stored False default -1;
    property Height nodefault;
    property Caption;
  end;

  TBag<T: IComparable<T>>= class sealed end;
  TNameHelper = record helper for string
    function Shout: string;
  end;

var
  Handler: function(Code: Integer): Boolean; stdcall = nil;
  Overlay: Word absolute Handler;

threadvar
  Depth: Integer;

function Beep(Kind: Cardinal): LongBool; stdcall; external 'user32.dll' name 'MessageBeep' delayed;
procedure Sum; external object 'sum.o';

implementation

end.
