unit Show;

{$mode objfpc}{$H+}

interface

uses
  StrUtils, Math;

var
  Sign: TValueSign;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(IfThen(True, 'a', 'b'), IfThen(True, 1, 2));
end;

end.
