unit Show;

{$mode objfpc}{$H+}

interface

uses
  Math;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(7 mod 2);
end;

end.
