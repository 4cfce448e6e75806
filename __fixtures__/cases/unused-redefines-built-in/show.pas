unit Show;

{$mode objfpc}{$H+}

interface

uses
  Narrow;

var
  Total: Integer;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(SizeOf(Total));
end;

end.
