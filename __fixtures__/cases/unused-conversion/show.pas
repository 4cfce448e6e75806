unit Show;

{$mode objfpc}{$H+}

interface

uses
  Convert, Sums;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(1 + 2);
end;

end.
