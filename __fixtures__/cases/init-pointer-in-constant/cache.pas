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
  Classes, SysUtils, Cfg;

class constructor TCache.Create;
begin
  N := R.P^;
end;

end.
