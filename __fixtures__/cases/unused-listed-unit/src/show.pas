unit Show;

{$mode objfpc}{$H+}

interface

uses
  Texts, Kinds;

procedure Run;

implementation

procedure Run;
begin
  WriteLn(kSmall);
end;

end.
