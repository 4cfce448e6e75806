unit Show;

{$mode objfpc}{$H+}

interface

uses
  Texts, Versions, Words;

{$MACRO ON}{$DEFINE FIRST := Word1}
const
  Known = {$IF Declared(Greeting)}True{$ELSE}False{$IFEND};

procedure Run;

implementation

procedure Run;
begin
  WriteLn(Known, FIRST);
  {$IF Level > 2}WriteLn('new');{$IFEND}
end;

end.
