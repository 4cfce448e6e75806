unit Show;

{$mode objfpc}{$H+}

interface

uses
  Vendor.Grid, Texts;

procedure Run;

implementation

uses
  Vendor.Other;

procedure Run;
begin
  WriteLn(1);
end;

end.
