unit Show;

{$mode objfpc}{$H+}

interface

uses
  Png;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(1);
end;

end.
