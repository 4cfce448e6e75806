unit Cache;

{$IFDEF FPC}{$MODE DELPHI}{$ENDIF}

interface

type
  TCache = class
    class var N: Integer;
    class constructor Create;
  end;

implementation

uses
  Cfg;

class constructor TCache.Create;
begin
  N := P^;
end;

end.
