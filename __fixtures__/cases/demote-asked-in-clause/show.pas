unit Show;

{$mode objfpc}{$H+}

interface

uses
  Ver, Kinds;

procedure Run;

implementation

uses
  {$IF Level > 1} Texts, {$IFEND} SysUtils;

procedure Run;
begin
  WriteLn(Shout(IntToStr(Ord(kLarge))));
end;

end.
