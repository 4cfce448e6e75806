program Main;

{$mode objfpc}{$H+}

uses
  Variants;

procedure WithBoolean(X: Boolean);
begin
  {$I check.inc}
end;

procedure WithVariant(X: Variant);
begin
  {$I check.inc}
end;

var
  A, B: Boolean;

begin
  A := False;
  B := True;
  if {$IFDEF BOTH} A and {$ENDIF} B = False then WriteLn('a');
{$IFDEF BOTH}
  if(A=False)then WriteLn('b');
{$ENDIF}
  WithBoolean(True);
  WithVariant(2);
end.
