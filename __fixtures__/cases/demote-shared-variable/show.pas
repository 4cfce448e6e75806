unit Show;

{$mode objfpc}{$H+}

interface

uses
  Early, Kinds, Texts;

var
  Kind: TKind;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(One, Counter);
end;

end.
