program Old(Input, Output);

type
  PNode = ^TNode;
  TNode = object
    Class, Property: Byte;
    constructor Init;
    procedure Paint; virtual 100;
  end;

var
  Screen: array[0..1999] of Word absolute $B800:$0000;
  Try, Is, As, Finally: Integer;

procedure Quiet; inline($FA/$90);

procedure Raise(Except: Integer); far;
begin
  Try := Mem[$40:$17] + Except;
  inline($8B/$46/<Except/>Try);
end;

procedure Tick(Flags: Word); interrupt;
begin
  Raise(1);
end;

begin
  New(Node, Init);
end.
